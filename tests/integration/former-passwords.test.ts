import { expect, onTestFinished, test, vi } from "vitest";
import * as auth from "~/auth.server";
import { sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";

const app = sharedApp();
const USED = /used that password before/;

const change = (browser, currentPassword, password) =>
  browser.post("/profile/password", { currentPassword, password });

test("after an account is secured, its old password cannot be chosen by any way back in", async () => {
  const { id, email } = await app.addUser();
  const choose = async (link) => (await app.client().post(link, { password: PASSWORD })).text;
  await app.asSystem(() => auth.secureUser(id));
  await app.asSystem(() => auth.sendInvitation(id));
  expect(await choose(await app.mailbox.link(email))).toMatch(USED);
  await app.asSystem(() => auth.sendResetLink(id));
  expect(await choose(await app.mailbox.link(email))).toMatch(USED);

  const [browser, temporary] = [
    app.client(),
    await app.asSystem(() => auth.setTemporaryPassword(id)),
  ];
  await browser.signIn(email, temporary);
  expect((await change(browser, undefined, PASSWORD)).text).toMatch(USED);
  expect((await app.client().signIn(email)).status).toBe(401);
  expect((await change(browser, undefined, NEW_PASSWORD)).status).toBe(302);
  expect((await change(browser, NEW_PASSWORD, temporary)).text).toMatch(USED);
});

test("a password that was replaced stays refused, however many came after it", async () => {
  const browser = await app.signedIn("sales");
  let current = PASSWORD;
  for (const next of ["first walnut engine", "second walnut engine", "third walnut engine"]) {
    expect((await change(browser, current, next)).status).toBe(302);
    current = next;
  }
  expect((await change(browser, current, PASSWORD)).text).toMatch(USED);
});

test("a temporary password that has lapsed cannot be chosen", async () => {
  const { id, email } = await app.addUser();
  const password = await app.asSystem(() => auth.setTemporaryPassword(id));
  await app.sql`update "user" set password_ends_at = now() where id = ${id}`;
  await app.asSystem(() => auth.sendResetLink(id));
  expect((await app.client().post(await app.mailbox.link(email), { password })).text).toMatch(USED);
});

test("a reset may keep the password that still works", async () => {
  const { email } = await app.addUser();
  for (let count = 0; count < 2; count++)
    expect(
      (await app.client().post(await app.resetLink(email), { password: PASSWORD })).status,
    ).toBe(302);
});

test("erasing a person removes their former passwords", async () => {
  const { id } = await app.addUser();
  const kept = () => app.sql`select from gatehouse_former_password where user_id = ${id}`;
  await app.asSystem(() => auth.secureUser(id).then(() => auth.deactivateUser(id)));
  expect(await kept()).toHaveLength(1);
  await app.asSystem(() => auth.eraseUser(id));
  expect(await kept()).toHaveLength(0);
});

test("only five former passwords are checked, after the cheap rules, and a secured one for good", async () => {
  const { id, email } = await app.addUser();
  await app.asSystem(() => auth.secureUser(id));
  const browser = app.client();
  await browser.signIn(email, await app.asSystem(() => auth.setTemporaryPassword(id)));
  const nth = (n) => `walnut harbour ${n} lantern`;
  for (let n = 0; n < 8; n++) await change(browser, n > 0 ? nth(n - 1) : undefined, nth(n));

  const verify = vi.spyOn(app.runtime.hasher, "verify");
  onTestFinished(() => verify.mockRestore());
  expect((await change(browser, nth(7), "password1")).text).toContain("too common");
  expect(verify).toHaveBeenCalledTimes(1);
  expect((await change(browser, nth(7), PASSWORD)).text).toMatch(USED);
  expect((await change(browser, nth(7), nth(2))).text).toMatch(USED);
  verify.mockClear();
  expect((await change(browser, nth(7), nth(1))).status).toBe(302);
  // The current one is confirmed and compared, and so are five former ones and the secured one.
  expect(verify).toHaveBeenCalledTimes(8);
});
