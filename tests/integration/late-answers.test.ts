import { describe, expect, test } from "vitest";
import { holdNextHash, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";

import { until } from "../support/wait";

const app = sharedApp();

const sessionsOf = async ({ id }) =>
  (await app.sql`select from session where user_id = ${id}`).count;
const changePassword = (tab) =>
  tab.post("/profile/password", { currentPassword: PASSWORD, password: NEW_PASSWORD });

describe("after Sign out, the browser is out", () => {
  test.each([
    ["a change of password", changePassword],
    ["a sign-in in a second tab", (tab, { email }) => tab.signIn(email)],
  ])("though the answer to %s comes later", async (_what, send) => {
    const browser = await app.signedIn("sales");
    const { headers } = await send(browser.slowTab(), browser.user);
    expect((await browser.submit("/logout")).text).toContain("You have signed out");
    expect(await sessionsOf(browser.user)).toBe(0);
    expect((await app.audit(browser.user)).at(-1).kind).toBe("signed_out");
    browser.keepCookies(headers["set-cookie"]);
    expect((await browser.get(HOME)).location).toContain("/login");
  });

  test("though a sign-in that was sent before it is decided after it", async () => {
    const [browser, user] = [app.client(), await app.addUser()];
    const hash = holdNextHash(app);
    const slow = browser.signIn(user.email);
    await hash.reached;
    await browser.signIn(user.email);
    await browser.post("/logout");
    hash.release();
    expect((await slow).status).toBe(302);
    expect([await browser.isSignedIn(), await sessionsOf(user)]).toEqual([false, 0]);
    await browser.signIn(user.email);
    expect(await browser.isSignedIn()).toBe(true);
  });

  test("though an invitation was being accepted", async () => {
    const browser = await app.signedIn("sales");
    const { email } = await app.addUser({ password: undefined });
    const link = await app.mailbox.link(email);
    const { headers } = await browser.slowTab().post(link, { password: NEW_PASSWORD });
    await browser.post("/logout");
    browser.keepCookies(headers["set-cookie"]);
    expect(await browser.isSignedIn()).toBe(false);
  });
});

test("a stolen copy of the old cookie cannot sign out a browser that has its new one", async () => {
  const browser = await app.signedIn("sales");
  const thief = browser.slowTab();
  await changePassword(browser);
  await browser.get("/profile");
  await until(
    async () =>
      (
        await app.sql`select from session where replaced_token is not null and user_id = ${browser.user.id}`
      ).count === 0,
  );
  await thief.post("/logout");
  expect(await browser.isSignedIn()).toBe(true);
});

test("a program may send the session's cookie alone", async () => {
  const browser = await app.signedIn("sales");
  await browser.post("/logout");
  await browser.signIn(browser.user.email);
  const cookie = `gatehouse.session=${browser.cookies.get("gatehouse.session")}`;
  expect((await app.client().get("/auth/check", { cookie })).status).toBe(200);
});

test("a second press does not say that everyone is out, once someone has signed in", async () => {
  const [admin, user] = [await app.signedIn("admin"), await app.addUser()];
  const path = "/admin/users/sign-out-everyone";
  const form = (await admin.get(path)).hidden();
  await admin.slowTab().post(path, form);
  await app.signIn(user);
  const { text } = await admin.submit(path, form);
  expect(text).toContain("had been sent already");
  expect(text).not.toContain("has been signed out");
});

describe("a late answer", () => {
  test.each(["1 hour", "10 seconds"])(
    "that renews a session with %s left sets no cookie",
    async (left) => {
      const person = await app.signedIn("sales");
      for (const path of ["/test-orders", "/test-orders.data", "/auth/check"]) {
        await app.sql`update session set expires_at = now() + ${left}::interval where user_id = ${person.user.id}`;
        expect((await person.get(path)).headers["set-cookie"]).toBeUndefined();
      }
    },
  );

  test("does not show its confirmation to the next person", async () => {
    const browser = await app.signedIn("admin");
    await browser.post("/admin/users/new", {
      name: "Secret Hire",
      email: "hire@example.com",
      roles: "sales",
    });
    await browser.signIn((await app.addUser()).email);
    expect((await browser.get("/profile")).text).not.toContain("hire@example.com");
  });
});
