import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import * as auth from "~/auth.server";
import { db, transaction } from "~/platform/database";
import { ownApp, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { until } from "../support/wait";

const app = sharedApp({ ADMIN_CONFIRM_SECONDS: "600" });
beforeAll(() => app.sql`create table note (text text primary key)`);
beforeEach(() => app.sql.unsafe('delete from note; update "user" set is_active = false'));
const note = (text) => db().execute(sql`insert into note values (${text})`);
const notes = async () => (await app.sql`select text from note order by 1`).map((row) => row.text);
const codeOf = (call) =>
  call.then(
    () => "done",
    (error) => error.code ?? error.message,
  );
const fail = () => Promise.reject(new Error("failed"));

describe("a refusal that a module catches", () => {
  test.each([
    ["AUTH_LAST_ADMIN", (admin) => auth.deactivateUser(admin.id)],
    ["AUTH_LAST_ADMIN", (admin) => auth.secureUser(admin.id)],
    ["AUTH_PASSWORD_NEEDED", (_admin, other) => auth.assignRoles(other.id, ["admin"])],
    ["AUTH_EMAIL_EXISTS", (admin) => auth.createUser({ ...admin, roles: ["sales"] })],
  ])("%s leaves nothing behind, and the outer work goes on", async (code, call) => {
    const [admin, other] = [await app.signedIn("admin"), await app.addUser()];
    await app.sql`update session set created_at = now() - interval '1 hour'`;
    await app.outboxSettled();
    const state = async () => [
      await app.snapshot({ except: ["note", "gatehouse_lock"] }),
      app.logs.length,
    ];
    const before = await state();
    await app.as(admin, () =>
      transaction(async () => {
        await note("before");
        expect(await codeOf(transaction(() => call(admin.user, other)))).toBe(code);
        expect(await codeOf(call(admin.user, other))).toBe(code);
        await note("after");
      }),
    );
    expect([await notes(), await state()]).toEqual([["after", "before"], before]);
  });
});

test("nested transactions under way at once each undo their own writes and no others", async () => {
  await app.asSystem(() =>
    transaction(() =>
      Promise.allSettled([
        transaction(() =>
          note("undone 1")
            .then(() => note("undone 2"))
            .then(fail),
        ),
        transaction(() => note("kept 1").then(() => transaction(() => note("kept 2")))),
        note("outer 1")
          .then(() => note("outer 2"))
          .then(() => note("outer 3")),
        transaction(() => transaction(() => note("undone 3")).then(fail)),
      ]),
    ),
  );
  expect(await notes()).toEqual(["kept 1", "kept 2", "outer 1", "outer 2", "outer 3"]);
});

describe("beside a nested transaction that fails", () => {
  const failsSlowly = (write) =>
    codeOf(
      transaction(() =>
        write()
          .then(() => sleep(50))
          .then(fail),
      ),
    );
  const afterItBegins = (work) => sleep(20).then(work);
  const texts = async (lock = sql``) =>
    (await db().execute(sql`select text from note ${lock}`)).map((row) => row.text);

  test.each([
    ["sees none of its writes", () => note("refused")],
    ["survives its failed query", () => note("kept").catch(() => {})],
  ])("a read %s", async (_what, write) => {
    await app.sql`insert into note values ('kept')`;
    const [, read] = await app.asSystem(() =>
      transaction(() => Promise.all([failsSlowly(write), afterItBegins(texts)])),
    );
    expect(read).toEqual(["kept"]);
  });

  test("a read keeps its lock", async () => {
    await app.sql`insert into note values ('kept')`;
    await app.asSystem(() =>
      transaction(async () => {
        await Promise.all([
          failsSlowly(async () => {}),
          afterItBegins(() => texts(sql`for update`)),
        ]);
        expect(await app.sql`select from note for update skip locked`).toHaveLength(0);
      }),
    );
  });

  test("a guard sees no role that it gave, and does not hold up its own guards", async () => {
    const admin = await app.signedIn("admin");
    const promote = () => auth.assignRoles(admin.user.id, ["sales"]).then(auth.requireUser);
    const isSeller = () => codeOf(auth.requireRole("sales"));
    expect(
      await app.as(admin, () =>
        transaction(() => Promise.all([failsSlowly(promote), isSeller(), afterItBegins(isSeller)])),
      ),
    ).toEqual(["failed", "AUTH_FORBIDDEN", "AUTH_FORBIDDEN"]);
  });

  test("the commit waits, though nothing awaited it", async () => {
    await app.asSystem(() =>
      transaction(async () => {
        void failsSlowly(() => note("refused"));
        await sleep(20);
      }),
    );
    expect(await notes()).toEqual([]);
  });
});

test("a nested transaction that awaits a query which waits for it fails, and says why", async () => {
  const stuck = app.asSystem(() =>
    transaction(() => {
      const outer = sleep(20).then(() => note("outer"));
      return transaction(() => note("nested").then(() => outer));
    }),
  );
  await expect(stuck).rejects.toMatchObject({
    cause: { message: expect.stringContaining("waited for a nested transaction()") },
  });
  expect(await notes()).toEqual([]);
});

test("a rollback withdraws the new cookie, and the role that was read in it", async () => {
  const admin = await app.signedIn("admin");
  await app.as(admin, async () => {
    const undone = transaction(async () => {
      await auth.assignRoles(admin.user.id, ["sales"]);
      await auth.changePassword({ currentPassword: PASSWORD, password: NEW_PASSWORD });
      await auth.requireRole("sales");
      await fail();
    });
    expect([await codeOf(undone), await codeOf(auth.requireRole("sales"))]).toEqual([
      "failed",
      "AUTH_FORBIDDEN",
    ]);
  });
  expect(await admin.isSignedIn()).toBe(true);
});

test("a wrong password counts, though the transaction that it was tried in is rolled back", async () => {
  const person = await app.signedIn("sales");
  const guess = () =>
    codeOf(
      app.as(person, () =>
        transaction(() =>
          auth.updateProfile({ phone: "1" }).then(() => auth.confirmOwnPassword("wrong")),
        ),
      ),
    );
  for (let count = 0; count < 5; count++) expect(await guess()).toBe("AUTH_INVALID_CREDENTIALS");
  expect(await guess()).toBe("AUTH_TOO_MANY_ATTEMPTS");
});

describe("no deadlock", () => {
  /** Starts each request while this row is locked, so that they queue for it in that order. */
  async function queuedBehind(own, lock, ...requests) {
    const started = [];
    await own.sql.begin(async (tx) => {
      await lock(tx);
      for (const request of requests) {
        started.push(request());
        const waiting = () =>
          own.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
        await until(async () => (await waiting()).count === started.length);
      }
    });
    return Promise.all(started);
  }
  const rowOf =
    ({ id }) =>
    (tx) =>
      tx`select from "user" where id = ${id} for no key update`;

  test.each([
    ["confirms its password", () => auth.confirmOwnPassword(PASSWORD)],
    ["signs out", auth.signOut],
    ["lets its session expire", auth.expireSession],
    ["signs someone else in", ({ email }) => auth.signIn({ email, password: PASSWORD })],
  ])("where a transaction %s, while another browser ends that session", async (_what, change) => {
    const own = await ownApp();
    const [user, colleague] = [await own.addUser(), await own.addUser()];
    const [here, elsewhere] = [await own.signIn(user), await own.signIn(user)];
    let ending;
    await own.as(here, () =>
      transaction(async () => {
        await change(colleague);
        ending = elsewhere.post("/profile/sessions");
        await until(
          async () =>
            (
              await own.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`
            ).count,
        );
        await auth.signIn({ email: user.email, password: PASSWORD });
      }),
    );
    expect((await ending).status).toBe(302);
  });

  test.each(["expires_at", "created_at"])(
    "where a transaction reads a session that is past its %s, while its person is deactivated",
    async (column) => {
      const own = await ownApp();
      const [admin, person] = [await own.signedIn("admin"), await own.signedIn("sales")];
      await own.sql`update session set ${own.sql(column)} = '2020-01-01' where user_id = ${person.user.id}`;
      await own.as(person, () =>
        transaction(async () => {
          expect(await auth.getCurrentUser()).toBeNull();
          expect((await admin.post(`/admin/users/${person.user.id}/deactivate`)).status).toBe(302);
          await auth.requestPasswordReset(person.user.email);
        }),
      );
    },
  );

  test("between Unlock and the fifth wrong password", async () => {
    const own = await ownApp();
    const [admin, user, stranger] = [
      await own.signedIn("admin"),
      await own.addUser(),
      own.client(),
    ];
    for (let count = 0; count < 4; count++) await stranger.signIn(user.email, "wrong");
    const answers = await queuedBehind(
      own,
      rowOf(user),
      () => admin.post(`/admin/users/${user.id}`, { intent: "unlock" }),
      () => stranger.signIn(user.email, "wrong"),
    );
    expect(answers.map(({ status }) => status)).toEqual([302, 401]);
  });

  test("between a module that changes its caller and then someone else, and an admin", async () => {
    const own = await ownApp();
    const [ann, bob, cy] = [
      await own.signedIn("admin"),
      await own.signedIn("admin"),
      await own.addUser(),
    ];
    const inModule = () =>
      transaction(() => auth.updateProfile({ phone: "1" }).then(() => auth.deactivateUser(cy.id)));
    expect(
      await queuedBehind(
        own,
        rowOf(ann.user),
        () => codeOf(own.as(ann, inModule)),
        () => codeOf(own.as(bob, () => auth.assignRoles(ann.user.id, ["sales"]))),
      ),
    ).toEqual(["done", "done"]);
  });

  test("and a change that waited while its author was signed out is not made", async () => {
    const own = await ownApp();
    const [thief, owner, cy] = [
      await own.signedIn("admin"),
      await own.signedIn("admin"),
      await own.addUser(),
    ];
    expect(
      await queuedBehind(
        own,
        rowOf(thief.user),
        () => codeOf(own.as(owner, () => auth.secureUser(thief.user.id))),
        () => codeOf(own.as(thief, () => auth.assignRoles(cy.id, ["admin"]))),
        () => codeOf(own.as(thief, () => auth.updateProfile({ name: "Thief" }))),
      ),
    ).toEqual(["done", "AUTH_SESSION_EXPIRED", "AUTH_SESSION_EXPIRED"]);
  });
});

test("mail to someone, then a change to them, does not deadlock with a change of their email", async () => {
  const { id } = await app.addUser();
  const waiting = () =>
    app.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
  let rename;
  await app.asSystem(() =>
    transaction(async () => {
      await auth.sendMail({ to: { userId: id }, subject: "Hello", text: "Hello" });
      let isDone = false;
      rename = codeOf(app.asSystem(() => auth.updateUser(id, { email: "renamed@example.com" })));
      void rename.then(() => (isDone = true));
      await until(async () => isDone || (await waiting()).count > 0);
      await auth.assignRoles(id, ["photographer"]);
    }),
  );
  expect(await rename).toBe("done");
});

test("a sign-out that the database has no room for says that it has not happened", async () => {
  const own = await ownApp();
  const browser = await own.signedIn("sales");
  await own.sql.unsafe(`
    create function no_room() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
    create trigger no_room before delete on session for each row execute function no_room()`);
  const page = await browser.post("/logout", {}, { accept: "text/html" });
  expect([page.status, await browser.isSignedIn()]).toEqual([503, true]);
  expect(page.text).toContain("You have not been signed out");
});
