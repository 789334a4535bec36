import { beforeAll, describe, expect, test } from "vitest";
import * as auth from "~/auth.server";
import { ownApp, sharedApp } from "../support/app";
import { NEW_PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";

const app = sharedApp();
let admin;
beforeAll(async () => {
  admin = await app.signedIn("admin");
});
const pageOf = ({ id }) => `/admin/users/${id}`;
const shownPassword = ({ body }) => /<output[^>]*>([^<]*)/.exec(body)?.[1];

describe("a temporary password", () => {
  test("is shown once, ends the old one, is audited and mailed about, and must be replaced", async () => {
    const person = await app.signedIn("sales");
    const { email } = person.user;
    const password = shownPassword(await admin.submit(`${pageOf(person.user)}/temporary-password`));
    expect(password).toMatch(/^([a-z]{4,6} ){3}[a-z]{4,6}$/);
    const { body, text } = await admin.get(pageOf(person.user));
    expect([body.includes(password), text]).toEqual([
      false,
      expect.stringContaining("a temporary password"),
    ]);
    expect((await app.mailbox.take(email, /temporary/)).text).not.toContain(password);
    expect([await person.isSignedIn(), (await person.signIn(email)).status]).toEqual([false, 401]);

    expect((await person.signIn(email, password)).location).toBe("/profile/password");
    await person.post("/profile/password", { password: NEW_PASSWORD });
    await app.sql`update "user" set password_ends_at = password_ends_at - interval '2 days'`;
    expect((await app.client().signIn(email, NEW_PASSWORD)).location).toBe(HOME);
  });

  test("lapses after a day", async () => {
    const user = await app.addUser();
    const password = await app.as(admin, () => auth.setTemporaryPassword(user.id));
    const pass = (time) =>
      app.sql`update "user" set password_ends_at = password_ends_at - ${time}::interval`;
    await pass("23 hours 59 minutes");
    expect((await app.client().signIn(user.email, password)).status).toBe(302);
    await pass("1 minute");
    expect((await app.client().signIn(user.email, password)).status).toBe(401);
    expect((await admin.get(pageOf(user))).text).toContain("temporary password lapsed");
  });

  test("takes the admin's own password, in a prompt that is no error, and spares the last admin", async () => {
    const strict = await ownApp({ ADMIN_CONFIRM_SECONDS: "600" });
    const [only, user] = [await strict.signedIn("admin"), await strict.addUser()];
    expect((await only.post(`${pageOf(only.user)}/temporary-password`)).status).toBe(409);
    await strict.sql`update session set created_at = now() - interval '1 hour'`;
    const prompts = [
      await only.post(`${pageOf(user)}/temporary-password`),
      await only.edit(pageOf(user), { name: "A", email: "a@example.com", roles: "sales" }),
    ];
    for (const { status, body } of prompts) {
      expect([status, body]).toEqual([403, expect.stringContaining('name="currentPassword"')]);
      expect(body).not.toMatch(/There is a problem|<title>Error|aria-invalid/);
    }
  });
});
