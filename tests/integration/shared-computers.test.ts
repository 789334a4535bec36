import { describe, expect, test } from "vitest";
import { STATUS_LABELS } from "~/auth/statuses";
import { assignRoles, createUser, getUserPage, listUsers } from "~/auth.server";
import { ownApp, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { linkIn } from "../support/mailbox";
import { HOME } from "../support/matrix";

const app = sharedApp();
const copyOf = ({ cookies }) => Object.assign(app.client(), { cookies: new Map(cookies) });

async function emailLink(person, email) {
  await person.post("/profile/email", { email, currentPassword: PASSWORD });
  return app.mailbox.link(email);
}

describe("one browser, one person", () => {
  test.each([
    ["reset", ({ user }) => app.resetLink(user.email)],
    ["email", (person) => emailLink(person, `new-${person.user.email}`)],
  ])(
    "someone's %s link names them, and its use ends the session of whoever was there",
    async (_kind, linkFor) => {
      const [admin, person] = [await app.signedIn("admin"), await app.signedIn("sales")];
      const [link, copy] = [await linkFor(person), copyOf(admin)];
      expect((await admin.get(link)).text).toMatch(
        new RegExp(`is for ${person.user.name}\\..* ${admin.user.name} is signed in`),
      );
      expect(await admin.isSignedIn()).toBe(true);
      const next = await admin.submit(link, { password: NEW_PASSWORD });
      expect([next.text, next.field("email")]).toEqual([
        expect.not.stringContaining(admin.user.name),
        expect.stringContaining(person.user.email),
      ]);
      expect([await copy.isSignedIn(), await person.isSignedIn()]).toEqual([false, false]);
    },
  );

  test.each([
    [
      "password",
      (person) =>
        person.post("/profile/password", { currentPassword: PASSWORD, password: NEW_PASSWORD }),
    ],
    ["email", async (person) => person.post(await emailLink(person, "moved@example.com"))],
  ])(
    "a new %s signs out other devices and copies of the cookie, but not this browser",
    async (_what, change) => {
      const person = await app.signedIn("sales");
      const others = [copyOf(person), await app.signIn(person.user)];
      expect((await change(person)).location).toBe("/profile");
      expect(await Promise.all([person, ...others].map((each) => each.isSignedIn()))).toEqual([
        true,
        false,
        false,
      ]);
    },
  );
});

describe("a temporary password", () => {
  test("cannot be reset to itself", async () => {
    const { email } = await app.addUser({ mustChangePassword: true });
    expect(
      (await app.client().post(await app.resetLink(email), { password: PASSWORD })).text,
    ).toContain("different from the current one");
  });

  test("is not asked for again straight after it was typed, but is later", async () => {
    const temporary = async () => app.signIn(await app.addUser({ mustChangePassword: true }));
    const [prompt, late] = [await temporary(), await temporary()];
    expect((await prompt.get("/profile/password")).text).not.toContain("Current password");
    expect((await prompt.post("/profile/password", { password: PASSWORD })).text).toContain(
      "different from the current one",
    );
    expect((await prompt.post("/profile/password", { password: NEW_PASSWORD })).location).toBe(
      HOME,
    );
    expect((await prompt.post("/profile/password", { password: PASSWORD })).status).toBe(400);
    await app.sql`update session set created_at = now() - interval '11 minutes' where user_id = ${late.user.id}`;
    expect((await late.post("/profile/password", { password: NEW_PASSWORD })).text).toContain(
      "Current password",
    );
  });
});

describe("pages tell the truth", () => {
  test("five wrong passwords show as Locked everywhere, and a stranger is told the same of any address", async () => {
    const [admin, user] = [await app.signedIn("admin"), await app.addUser({ name: "Lou Locked" })];
    const stranger = app.client();
    const answers = [];
    for (const email of [user.email, "nobody@example.com"]) {
      await Promise.all([1, 2, 3, 4, 5].map(() => stranger.signIn(email, "wrong")));
      answers.push((await stranger.signIn(email)).text);
    }
    expect(answers[0]).toBe(answers[1]);
    expect(answers[0]).toContain("A password reset or an admin can get you in sooner");
    expect((await admin.get("/admin/users?status=locked")).text).toMatch(
      /1 person.*Lou Locked \S+ Sales Locked/,
    );
    expect((await admin.get(HOME)).text).toMatch(
      /Needs attention.*Lou Locked is locked out.*Your profile/,
    );
    expect(
      (await admin.get("/admin/audit?kind=user_locked")).text.match(
        /Lou Locked's account was locked/g,
      ),
    ).toHaveLength(1);
    await admin.post(`/admin/users/${user.id}`, { intent: "unlock" });
    expect((await admin.get(HOME)).text).not.toContain("locked out");
  });

  test("without mail, people are told to ask an admin, who sees the request until it is answered", async () => {
    const quiet = await ownApp({ SMTP_URL: "" });
    const [admin, ann] = [await quiet.signedIn("admin"), await quiet.signedIn("sales")];
    const ask = async (email) => (await quiet.client().submit("/forgot-password", { email })).text;
    expect(await ask(ann.user.email)).toBe(await ask("nobody@example.com"));
    expect(await ask(ann.user.email)).toMatch(/^(?!.*on its way).*ask an admin/);
    expect(
      (await ann.submit("/profile/email", { email: "ann@example.com", currentPassword: PASSWORD }))
        .text,
    ).toContain("ask an admin");
    expect((await admin.get(HOME)).text).toMatch(
      /asked for a password reset link.*asked to change their email to ann@example.com/,
    );

    const page = await admin.submit(`/admin/users/${ann.user.id}`, { intent: "reset-link" });
    expect(page.text).not.toContain("Waiting to be sent");
    expect((await admin.get(HOME)).text).not.toContain("password reset link");
    await ask(ann.user.email);
    expect((await quiet.client().get(linkIn(page.text))).status).toBe(200);
    await admin.edit(`/admin/users/${ann.user.id}`, {
      name: "Ann",
      email: "ann@example.com",
      roles: "sales",
    });
    expect((await admin.get(HOME)).text).not.toContain("change their email");
  });

  test("the list filters by each status that it shows", async () => {
    const own = await ownApp();
    const admin = await own.signIn(await own.addUser({ name: "active", roles: ["admin"] }));
    for (const [name, password, change] of [
      ["locked", PASSWORD, "locked_until = now() + interval '1 hour'"],
      ["invited", undefined, "access_ends_on = current_date + 3"],
      ["invitation_expired", undefined, "invitation_expires_at = now()"],
      ["not_invited", undefined, "invitation_expires_at = null"],
      ["access_ended", PASSWORD, "access_ends_on = current_date - 2"],
      ["deactivated", PASSWORD, "is_active = false"],
    ]) {
      await own.sql.unsafe(
        `update "user" set ${change} where id = '${(await own.addUser({ name, password })).id}'`,
      );
    }
    const open = await own.as(admin, () => getUserPage({ status: "has_access" }, "name", 1));
    expect(open.users.map(({ name }) => name).join(" ")).toBe(
      "active invitation_expired invited locked not_invited",
    );
    for (const status of Object.keys(STATUS_LABELS).filter((each) => each !== "has_access")) {
      const name = status === "ending_soon" ? "invited" : status;
      const { users } = await own.as(admin, () => getUserPage({ status }, "name", 1));
      expect(users).toMatchObject([{ name, status: name, isEndingSoon: name === "invited" }]);
    }
  });

  test("many can be invited at once, and without mail their links are one page for that browser", async () => {
    const quiet = await ownApp({ SMTP_URL: "" });
    const admin = await quiet.signedIn("admin");
    const people = [
      await quiet.addUser({ password: undefined }),
      await quiet.addUser({ password: undefined }),
      admin.user,
    ];
    const { text } = await admin.submit("/admin/users/bulk", {
      change: "invite",
      user: people.map(({ id }) => id),
    });
    expect(text).toContain("Passed over 1 person");
    const links = text.match(/\/invitation\?token=\S+/g);
    for (const [at, link] of links.entries())
      expect((await quiet.client().get(link)).field("username")).toBe(people[at].email);
    expect(links).toHaveLength(2);
    expect((await (await quiet.signIn(admin.user)).get("/admin/users/links")).text).toContain(
      "No links to show",
    );
  });
});

describe("mail", () => {
  test("an invitation names the business and its sender, and has its addresses to copy", async () => {
    const admin = await app.signedIn("admin");
    await admin.post("/admin/users/new", { name: "Ivy", email: "ivy@example.com", roles: "sales" });
    const { text, html } = await app.mailbox.take("ivy@example.com");
    for (const words of [text, html.replace(/<[^>]*>/g, " ")]) {
      expect(words).toMatch(
        new RegExp(
          `${admin.user.name} has given you.*Gatehouse.*/invitation\\?token=.*sign in at\\s+http\\S+/login`,
          "s",
        ),
      );
    }
    for (const after of [".", ")", "%3E", ").", "%E2%80%8B"]) {
      expect((await app.client().get(linkIn(text) + after)).status).toBe(200);
    }
  });

  test("the admins are told of a new one", async () => {
    const [admin, user] = [
      await app.addUser({ roles: ["admin"] }),
      await app.addUser({ name: "Nia New" }),
    ];
    await app.asSystem(() => assignRoles(user.id, ["admin"]));
    expect((await app.mailbox.take(admin.email, /new admin/)).text).toContain(
      "gave admin access to Nia New",
    );
    await app.outboxSettled();
    expect(app.mailbox.to(user.email)).toEqual([]);
  });
});

describe("pasted text", () => {
  const add = (details) =>
    app.asSystem(() =>
      createUser({ name: "Pasted", roles: ["sales"], password: PASSWORD, ...details }),
    );
  const found = async (search) =>
    (await app.asSystem(() => listUsers({ search }))).map(({ email }) => email);

  test.each([
    ["\u200ba1@example.com\u200b", "a1@example.com"],
    ["\u200ea2@example.com\u200f ", "a2@example.com"],
    ["\u202aa3@example.com\u202c", "a3@example.com"],
    ["O’Neil@example.com", "o'neil@example.com"],
    ["jan@Hundezüchter.example", "jan@xn--hundezchter-yhb.example"],
    ["Ann Lee <a4＠example.com>", "a4@example.com"],
  ])("%j is stored, signs in and is found as %s", async (pasted, email) => {
    expect((await add({ email: pasted })).email).toBe(email);
    expect((await app.client().signIn(pasted)).status).toBe(302);
    expect(await found(pasted)).toEqual([email]);
  });

  test.each([
    ["r&d@example.com", '"&"'],
    ["jörg@example.com", '"ö"'],
    ["a@invalid-.com", "not a possible domain"],
    [`a@${"x".repeat(64)}.com`, "not a possible domain"],
  ])("%s is refused, for %s", async (email, cause) => {
    await expect(add({ email })).rejects.toThrow(cause);
  });

  test("an odd address that is already stored still signs in, and its owner can be edited", async () => {
    const [admin, { id }] = [await app.signedIn("admin"), await app.addUser()];
    await app.sql`update "user" set email = 'old@invalid-.com' where id = ${id}`;
    expect((await app.client().signIn("old@invalid-.com")).status).toBe(302);
    const save = async (email) =>
      (await admin.edit(`/admin/users/${id}`, { name: "Old", email, roles: "sales" })).status;
    expect([await save("old@invalid-.com"), await save("new@invalid-.com")]).toEqual([302, 400]);
  });

  test("a name's words are found in any order, and a phone's wrapping is dropped", async () => {
    const alice = await add({
      name: "Alice Walker",
      email: "aw@example.com",
      phone: "\u202d07700 900123\u202c",
    });
    expect(alice.phone).toBe("07700 900123");
    for (const search of ["walker alice", "Walker, Ali", "\u200ealice  walker"])
      expect(await found(search)).toEqual([alice.email]);
    expect(await found("walker (alice")).toEqual([]);
  });
});

describe("a shared computer", () => {
  const sessionCookie = ({ headers }) =>
    headers["set-cookie"].find((line) => line.startsWith("gatehouse.session"));
  const minutesLeft = async ({ id }) =>
    (
      await app.sql`select round(extract(epoch from expires_at - now()) / 60)::int as left from session where user_id = ${id}`
    )[0].left;

  test("has a cookie that ends with the browser and a short idle limit, through renewals and a new password", async () => {
    const [user, office] = [await app.addUser(), app.client()];
    expect(
      sessionCookie(
        await office.post("/login", { email: user.email, password: PASSWORD, shared: "on" }),
      ),
    ).not.toMatch(/Max-Age|Expires/);
    expect(await minutesLeft(user)).toBe(15);
    await app.sql`update session set expires_at = now() + interval '20 seconds' where user_id = ${user.id}`;
    await office.get("/profile");
    expect(await minutesLeft(user)).toBe(15);
    expect(
      sessionCookie(
        await office.post("/profile/password", {
          currentPassword: PASSWORD,
          password: NEW_PASSWORD,
        }),
      ),
    ).not.toContain("Max-Age");
  });

  test("is remembered for the next person, and for an invitation, until the tick is cleared", async () => {
    const [user, invited, office] = [
      await app.addUser(),
      await app.addUser({ password: undefined }),
      app.client(),
    ];
    await office.post("/login", { email: user.email, password: PASSWORD, shared: "on" });
    const link = await app.mailbox.link(invited.email);
    await office.post(link, { ...(await office.get(link)).form(), password: PASSWORD });
    expect(await minutesLeft(invited)).toBe(15);
    await office.post("/logout");
    expect((await office.get("/login")).ticked("shared")).toHaveLength(1);
    expect(sessionCookie(await office.signIn(user.email))).toContain("Max-Age");
    await office.post("/logout");
    expect((await office.get("/login")).ticked("shared")).toHaveLength(0);
  });
});
