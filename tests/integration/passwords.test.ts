import { createHash } from "node:crypto";
import { delay, HttpResponse, http } from "msw";
import { setupServer } from "msw/node";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createUser, getCurrentUser } from "~/auth.server";
import { holdNextHash, sharedApp } from "../support/app";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";

const app = sharedApp({ APP_NAME: "Willow Kennels" });

describe("the policy", () => {
  test.each([
    ["short", "Password must be at least 8 characters"],
    ["🐕🐕🐩🦮", "Password must be at least 8 characters"],
    ["", "Password must be at least 8 characters"],
    [`${"plum tractor ".repeat(10).slice(0, 128)}x`, "Password must be at most 128 characters"],
    ["Password123", "too common"],
    ["zzzzzzzzzzzz", "too common"],
    ["MariaNunez2031!", "too close to the person's name"],
    ["puppyfan77@example.com", "too close to the email address"],
    ["willow-kennels-1", 'too close to "Willow Kennels"'],
    ["KennelStaff2031", "too close to the name of a role"],
    ["null\0 in the middle", "control characters"],
  ])("refuses %j: %s", async (password, reason) => {
    const attempt = app.addUser({ name: "María Núñez", email: "puppyfan77@example.com", password });
    await expect(attempt).rejects.toMatchObject({
      code: "AUTH_WEAK_PASSWORD",
      message: expect.stringContaining(reason),
    });
  });

  test.each([
    "qhzvkwpd",
    "83920174629",
    "maria walks four spaniels",
    "日本語のパスワードです",
    `${"🐕🐩 woof ".repeat(16)}`.replace("f", "x"),
  ])("has no composition rules, and takes %j", async (password) => {
    const { email } = await app.addUser({ name: "María Núñez", password });
    expect((await app.client().signIn(email, password)).status).toBe(302);
  });
});

test("a password does not expire", async () => {
  const { id, email } = await app.addUser();
  await app.sql`update account set created_at = '2000-01-01', updated_at = '2000-01-01' where user_id = ${id}`;
  expect((await app.client().signIn(email)).location).toBe(HOME);
});

describe("changing a password", () => {
  test("needs the current one, signs the other devices out, and tells the person", async () => {
    const here = await app.signedIn("sales");
    const there = await app.signIn(here.user);
    const change = (currentPassword, password) =>
      here.submit("/profile/password", { currentPassword, password });

    expect((await change("wrong", NEW_PASSWORD)).text).toContain(
      "That is not your current password",
    );
    expect((await change(PASSWORD, "iloveyou")).text).toContain("too common");
    expect((await change(PASSWORD, NEW_PASSWORD)).text).toContain("Your password has been changed");

    expect([await here.isSignedIn(), await there.isSignedIn()]).toEqual([true, false]);
    expect((await app.client().signIn(here.user.email, PASSWORD)).status).toBe(401);
    expect((await app.client().signIn(here.user.email, NEW_PASSWORD)).status).toBe(302);
    await app.mailbox.take(here.user.email, /password was changed/);
  });

  test("does not undo a reset that happened while it was being hashed", async () => {
    const thief = await app.signedIn("sales");
    const link = await app.resetLink(thief.user.email);
    const hash = holdNextHash(app);
    const changing = thief.post("/profile/password", {
      currentPassword: PASSWORD,
      password: "a thief chose this",
    });
    await hash.reached;
    await app.client().post(link, { password: NEW_PASSWORD });
    hash.release();
    await changing;
    expect((await app.client().signIn(thief.user.email, NEW_PASSWORD)).status).toBe(302);
  });
});

test("a temporary password reaches only the change-password page and logout", async () => {
  const user = await app.addUser({ roles: ["admin", "sales"], mustChangePassword: true });
  const person = app.client();
  expect((await person.signIn(user.email)).location).toBe("/profile/password");
  for (const path of [
    HOME,
    "/profile",
    "/profile/email",
    "/admin/users",
    "/admin/users/export.csv",
    "/test-litters",
    "/test-orders",
  ]) {
    expect([(await person.get(path)).location, (await person.post(path)).location]).toEqual([
      `/profile/password${path === HOME ? "" : `?${new URLSearchParams({ next: path })}`}`,
      "/profile/password",
    ]);
  }
  expect((await person.get("/auth/check")).status).toBe(403);
  expect(await app.as(person, getCurrentUser)).toBeNull();
  expect((await (await app.signIn(user)).post("/logout")).location).toBe("/login");

  const change = (password) =>
    person.submit("/profile/password", { currentPassword: PASSWORD, password });
  expect((await change(PASSWORD)).text).toContain("different from the current one");
  expect((await change(NEW_PASSWORD)).text).toContain("Hello");
  expect((await app.addUser()).mustChangePassword).toBe(false);
});

describe("the breach check", () => {
  const checked = sharedApp({ CHECK_BREACHED_PASSWORDS: "true" });
  const api = setupServer();
  const hash = createHash("sha1").update(PASSWORD).digest("hex").toUpperCase();
  const answerWith = (resolver) =>
    api.resetHandlers(http.get("https://api.pwnedpasswords.com/range/:prefix", resolver));
  beforeAll(() => api.listen({ onUnhandledRequest: "error" }));
  afterAll(() => api.close());

  test("sends five characters of the hash with padding, and refuses a breached password", async () => {
    const asked = [];
    answerWith(({ request, params }) => {
      asked.push([params.prefix, request.headers.get("add-padding")]);
      return HttpResponse.text(`${"0".repeat(35)}:3\r\n${hash.slice(5)}:12\r\n`);
    });
    await expect(checked.addUser()).rejects.toMatchObject({
      code: "AUTH_WEAK_PASSWORD",
      message: expect.stringContaining("data breach"),
    });
    expect(asked).toEqual([[hash.slice(0, 5), "true"]]);

    await app.asSystem(() =>
      createUser({ name: "Off", email: "off@example.com", roles: ["sales"], password: PASSWORD }),
    );
    expect(asked).toHaveLength(1);
  });

  test("takes a padding line for no match", async () => {
    answerWith(() => HttpResponse.text(`${hash.slice(5)}:0\r\n`));
    await expect(checked.addUser()).resolves.toMatchObject({ isActive: true });
  });

  test.each([
    ["an error", () => new HttpResponse(null, { status: 500 })],
    ["no answer", () => delay("infinite")],
  ])("allows the password, and logs it, on %s", async (_what, resolver) => {
    answerWith(resolver);
    checked.logs.length = 0;
    await checked.addUser();
    expect(checked.logged("Breached password check failed")).toHaveLength(1);
  });
});
