import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import {
  changeUsers,
  deactivateUser,
  eraseUser,
  previewChange,
  sendInvitations,
  signOutEveryone,
} from "~/auth.server";
import { sharedApp } from "../support/app";
import { HOME } from "../support/matrix";
import { until } from "../support/wait";

const app = sharedApp({ isFarAway: true });
let admin;

beforeAll(async () => {
  admin = await app.signedIn("admin", "sales");
});

test.each([
  ["/healthz", 0],
  ["/auth/check", 1],
  ["/test-orders", 1],
  ["/profile", 1],
  ["/profile/sessions", 2],
  [HOME, 2],
  ["/admin/users", 2],
  ["/admin/users?search=person&role=sales&status=active", 2],
  ["/admin/users/:id", 3],
  ["/admin/audit", 2],
])("%s takes %i", async (path, trips) => {
  expect(await app.relay.count(() => admin.get(path.replace(":id", admin.user.id)))).toBe(trips);
});

test("a sign-in takes 6, with or without an old cookie", async () => {
  const browser = app.client();
  expect(await app.relay.count(() => app.client().signIn(admin.user.email))).toBe(6);
  await browser.signIn(admin.user.email);
  expect(await app.relay.count(() => browser.signIn(admin.user.email))).toBe(6);
});

test("a wrong password takes 3, whether or not there is such an account", async () => {
  for (const email of [admin.user.email, "nobody@example.com"]) {
    expect(
      await app.relay.count(() => app.client().post("/login.data", { email, password: "wrong" })),
    ).toBe(3);
  }
});

describe("work on 200 people takes as many trips as work on two:", () => {
  let batch = 0;
  /** Invited people, each with a session. */
  async function addPeople(count) {
    const rows = await app.sql`
      insert into "user" (id, name, email, roles, invitation_expires_at)
      select gen_random_uuid(), 'Олена Коваль' || n, ${`b${batch++}-`} || n || '@example.com', '{sales,photographer}', now() + interval '1 day'
      from generate_series(1, ${count}::int) n returning id`;
    const ids = rows.map(({ id }) => id);
    await app.sql`insert into session (id, user_id, token, expires_at)
      select id, id, id, now() + interval '1 hour' from "user" where id in ${app.sql(ids)}`;
    return ids;
  }

  async function tripsFor(count, work) {
    let ids;
    const prepare = async () => {
      ids = await addPeople(count);
    };
    return app.relay.count(async () => Object(await app.as(admin, () => work(ids))), prepare);
  }

  test.each([
    ["reviewing a deactivation", 3, (ids) => previewChange(ids, "deactivate")],
    ["reviewing invitations", 4, (ids) => previewChange(ids, "invite")],
    ["deactivating", 9, (ids) => changeUsers(ids, "deactivate")],
    ["adding a role", 9, (ids) => changeUsers(ids, "add:kennel_staff")],
    ["inviting", 12, sendInvitations],
    ["ending everyone's sessions", 8, signOutEveryone],
  ])("%s takes %i", async (_what, trips, work) => {
    expect([await tripsFor(2, work), await tripsFor(200, work)]).toEqual([trips, trips]);
  });

  test("erasing, beside 10,000 audit rows of modules that name nobody", async () => {
    const erase = ([id]) => deactivateUser(id).then(() => eraseUser(id));
    const alone = await tripsFor(1, erase);
    await app.sql`insert into audit_event (kind, subject_name) select 'dog_added', 'Рекс ' || n from generate_series(1, 10000) n`;
    expect(await tripsFor(1, erase)).toBe(alone);
  });
});

describe("after a pause", () => {
  const secondsLeft = async ({ user }) =>
    (
      await app.sql`select extract(epoch from expires_at - now())::int as left from session where user_id = ${user.id}`
    )[0]?.left;

  /** Makes the session due, and keeps its row locked so that its renewal has to wait. */
  async function paused(left = "1 hour") {
    const person = await app.signedIn("sales");
    await app.sql`update session set expires_at = now() + ${left}::interval where user_id = ${person.user.id}`;
    const holder = await app.sql.reserve();
    onTestFinished(() => holder.release());
    await holder`begin`;
    await holder`select from session where user_id = ${person.user.id} for update`;
    return { person, holder };
  }

  test.each(["/auth/check", "/test-orders"])(
    "%s takes 1, and the renewal follows",
    async (path) => {
      const { person, holder } = await paused();
      const before = app.relay.trips;
      expect([(await person.get(path)).status, app.relay.trips - before]).toEqual([200, 1]);
      await holder`commit`;
      await until(async () => (await secondsLeft(person)) > 11 * 3600);
      await person.get(path);
    },
  );

  test.each([
    ["ended", (sql, id) => sql`delete from session where user_id = ${id}`],
    [
      "expired",
      (sql, id) =>
        sql`update session set expires_at = now() - interval '1 minute' where user_id = ${id}`,
    ],
  ])("a renewal does not revive a session that has %s meanwhile", async (_how, end) => {
    const { person, holder } = await paused();
    const waiting = () =>
      app.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
    expect(await person.isSignedIn()).toBe(true);
    await until(async () => (await waiting()).count > 0);
    await end(holder, person.user.id);
    await holder`commit`;
    await until(async () => (await waiting()).count === 0);
    expect(await person.isSignedIn()).toBe(false);
  });

  test("a session about to lapse is renewed before the answer", async () => {
    const { person, holder } = await paused("20 seconds");
    await holder`commit`;
    await person.get("/auth/check");
    expect(await secondsLeft(person)).toBeGreaterThan(11 * 3600);
  });
});
