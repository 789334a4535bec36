import { expect, test } from "vitest";
import { deactivateUser, reactivateUser, resetPassword, updateUser } from "~/auth.server";
import { sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";

const app = sharedApp();
const INVALID = "Password reset link is invalid or expired";
const use = (link, password = NEW_PASSWORD) => app.client().submit(link, { password });

test("a person resets their password by mail, which signs out every device", async () => {
  const person = await app.signIn(await app.addUser({ name: "<b>Ann</b>" }));
  const { email } = person.user;
  await app.client().post("/forgot-password", { email });
  const mail = await app.mailbox.take(email, /Reset/);
  const [url] = /http\S+/.exec(mail.text);
  expect(mail.html).toContain(`href="${url}"`);
  expect(mail.html).not.toContain("<b>");

  expect(
    (await person.submit(url.replace(app.runtime.config.APP_URL, ""), { password: NEW_PASSWORD }))
      .text,
  ).toContain("has been changed");
  expect(await person.isSignedIn()).toBe(false);
  expect((await app.client().signIn(email, PASSWORD)).status).toBe(401);
  expect((await app.client().signIn(email, NEW_PASSWORD)).status).toBe(302);
  await app.mailbox.take(email, /password was changed/);
});

test("only the successful post spends a link", async () => {
  const link = await app.resetLink((await app.addUser()).email);
  expect((await app.client().get(link)).status).toBe(200);
  expect((await use(link, "password")).text).toContain("too common");
  expect((await use(link)).text).toContain("has been changed");
  expect((await use(link)).text).toContain(INVALID);
});

test("a link posted twice at once works once", async () => {
  const link = await app.resetLink((await app.addUser()).email);
  const answers = await Promise.all(
    [1, 2, 3].map(() => app.client().post(link, { password: NEW_PASSWORD })),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([302, 400, 400]);
});

test.each([
  ["a second link is used", async ({ email }) => use(await app.resetLink(email))],
  [
    "the password is changed",
    async (user) =>
      (await app.signIn(user)).post("/profile/password", {
        currentPassword: PASSWORD,
        password: NEW_PASSWORD,
      }),
  ],
  [
    "the email is changed",
    ({ id }) => app.asSystem(() => updateUser(id, { email: `new-${id}@example.com` })),
  ],
  [
    "the account is deactivated and reactivated",
    ({ id }) => app.asSystem(() => deactivateUser(id).then(() => reactivateUser(id))),
  ],
  [
    "the last day of access is over",
    ({ id }) => app.sql`update "user" set access_ends_on = '2020-01-01' where id = ${id}`,
  ],
  [
    "an hour passes",
    ({ id }) =>
      app.sql`update verification set expires_at = expires_at - interval '1 hour' where value = ${id}`,
  ],
])("a link is invalid once %s", async (_what, between) => {
  const user = await app.addUser();
  const link = await app.resetLink(user.email);
  await between(user);
  expect((await app.client().get(link)).text).toContain(INVALID);
  expect((await use(link, "yet another phrase")).text).toContain(INVALID);
});

test("neither a made-up token, the stored hash, nor another kind of link resets a password", async () => {
  const user = await app.addUser();
  await app.resetLink(user.email);
  const [{ identifier }] =
    await app.sql`select identifier from verification where value = ${user.id}`;
  const invitation = await app.mailbox.link((await app.addUser({ password: undefined })).email);
  for (const token of ["", "guess", "\0", identifier, invitation.split("=")[1]]) {
    await expect(
      app.as(app.client(), () => resetPassword(token, NEW_PASSWORD)),
    ).rejects.toMatchObject({
      code: "AUTH_RESET_TOKEN_INVALID",
      message: INVALID,
    });
  }
});

test("known, unknown and deactivated addresses get the same answers, also at the limit", async () => {
  const [known, gone] = [await app.addUser(), await app.addUser()];
  await app.asSystem(() => deactivateUser(gone.id));
  const answersFor = async (email) => {
    const answers = [];
    for (let count = 0; count < 4; count++) {
      const { status, text } = await app.client().submit("/forgot-password", { email });
      answers.push([status, text]);
    }
    return answers;
  };
  const [first, ...others] = await Promise.all(
    [known.email, gone.email, "nobody@example.com"].map(answersFor),
  );
  expect(first.map(([status]) => status)).toEqual([200, 200, 200, 429]);
  expect(others).toEqual([first, first]);

  await app.outboxSettled();
  expect([known, gone].map(({ email }) => app.mailbox.to(email).length)).toEqual([3, 0]);
});

test("an admin may not send a fourth link in an hour, but their links do not use up the person's own", async () => {
  const [admin, user] = [await app.signedIn("admin"), await app.addUser()];
  const send = () => admin.post(`/admin/users/${user.id}`, { intent: "reset-link" });
  await app.resetLink(user.email);
  expect([(await send()).status, (await send()).status]).toEqual([302, 302]);
  const refused = await send();
  expect([refused.status, refused.text]).toEqual([
    429,
    expect.stringContaining("Try again in 60 minutes"),
  ]);
  expect((await app.client().post("/forgot-password", { email: user.email })).status).toBe(302);

  await app.outboxSettled();
  expect(app.mailbox.to(user.email)).toHaveLength(4);
});

test("a reset mail says when it was asked for, and until when it works", async () => {
  const { email } = await app.addUser();
  await app.client().post("/forgot-password", { email });
  const { subject, text } = await app.mailbox.take(email);
  expect(subject).toMatch(/, \d\d:\d\d\)$/);
  expect(text).toMatch(/works once, for one hour \(until \d+ \w+ \d{4}, \d\d:\d\d\)/);
});
