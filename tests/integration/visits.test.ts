import { describe, expect, test } from "vitest";
import { unlockUser } from "~/auth.server";
import { seal, unseal } from "~/platform/crypto";
import { sharedApp } from "../support/app";
import { PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";

const app = sharedApp();
const SEARCH = "/admin/users?search=Quill";
const WHY = "Someone has signed in or out on this browser since this page was opened";

/** Opens the sign-in page, and returns a function that sends that form, as often as it is called. */
async function openSignIn(browser, path = "/login", headers = {}) {
  const hidden = (await browser.get(path, headers)).hidden();
  return ({ email }, more) => browser.post(path, { ...hidden, email, password: PASSWORD, ...more });
}

const askToSignIn = async (browser, path, headers) =>
  openSignIn(browser, (await browser.get(path, headers)).location, headers);

const idleOut = ({ user }) =>
  app.sql`update session set expires_at = now() where user_id = ${user.id}`;

describe("a sign-in form", () => {
  test("that is sent again after a sign-out asks again, and then leads Home", async () => {
    const [first, next, browser] = [await app.addUser(), await app.addUser(), app.client()];
    const path = "/login?redirectTo=%2Fprofile";
    const inHistory = await openSignIn(browser, path);
    await browser.signIn(first.email);
    await browser.post("/logout");

    const again = await inHistory(first);
    expect([again.status, await browser.isSignedIn()]).toEqual([400, false]);
    expect(again.text).toContain(WHY);
    expect(again.body).not.toContain(PASSWORD);

    const mistyped = await inHistory(next, { ...again.hidden(), password: "not the password" });
    expect(mistyped.status).toBe(401);
    expect((await inHistory(next, mistyped.hidden())).location).toBe(HOME);
    expect((await browser.get("/auth/check")).json().id).toBe(next.id);
  });

  test("in a second tab goes on for whoever signed in in the first, and asks anyone else once", async () => {
    const [ann, bob, browser] = [await app.addUser(), await app.addUser(), app.client()];
    const second = await askToSignIn(browser, "/profile");
    await (await openSignIn(browser))(ann);
    expect((await second(ann)).location).toBe("/profile");

    const refused = await second(bob);
    expect(refused.text).toContain(WHY);
    expect((await browser.get("/auth/check")).json().id).toBe(ann.id);
    await second(bob, refused.hidden());
    expect((await browser.get("/auth/check")).json().id).toBe(bob.id);
  });

  test("that was refused during a lockout signs nobody in once that is lifted", async () => {
    const [dan, browser] = [await app.addUser(), app.client()];
    for (let count = 0; count < 5; count++) await browser.signIn(dan.email, "a wrong guess");
    const send = await openSignIn(browser);
    expect((await send(dan)).status).toBe(429);
    await app.asSystem(() => unlockUser(dan.id));
    const reloaded = await send(dan);
    expect([reloaded.status, await browser.isSignedIn()]).toEqual([400, false]);
    expect(reloaded.text).toContain("This form had been sent already. Type your password again");
    expect((await send(dan, reloaded.hidden())).location).toBe(HOME);
  });

  test("can be pressed twice at once, but not again later", async () => {
    const [ann, browser] = [await app.addUser(), app.client()];
    const fields = {
      ...(await browser.get("/login")).hidden(),
      email: ann.email,
      password: PASSWORD,
    };
    const press = async () => (await browser.slowTab().post("/login", fields)).status;
    expect(await Promise.all([press(), press()])).toEqual([302, 302]);
    await app.sql`update gatehouse_receipt set working_until = now()`;
    expect(await press()).toBe(400);
  });

  test.each([
    [4, "/login", 302],
    [600, "/login", 400],
    [600, "/login.data", 202],
  ])("that is %i minutes old, and sent to %s, gets %i", async (minutes, path, status) => {
    const [ann, browser] = [await app.addUser(), app.client()];
    const opened = (await browser.get("/login")).field("_ticket");
    const _ticket = app.asSystem(() =>
      seal("ticket", { ...unseal("ticket", opened), issuedAt: Date.now() - minutes * 60_000 }),
    );
    const typed = { email: ann.email, password: PASSWORD };
    const answer = await browser.post(path, { _ticket, ...typed });
    expect(answer.status).toBe(status);
    if (status !== 400) return;
    expect(answer.text).toContain("This page had been open for a while");
    expect((await browser.post(path, { ...answer.hidden(), ...typed })).location).toBe(HOME);
  });

  test("is not needed by a program", async () => {
    const browser = await app.signedIn("sales");
    await browser.post("/logout");
    expect((await browser.signIn(browser.user.email)).location).toBe(HOME);
  });
});

describe("the page that was open when a session ended", () => {
  async function idleAdmin() {
    const browser = await app.signedIn("admin");
    await idleOut(browser);
    return browser;
  }

  test("is returned to by its owner", async () => {
    const browser = await idleAdmin();
    expect((await (await askToSignIn(browser, SEARCH))(browser.user)).location).toBe(SEARCH);
  });

  test("is not returned to by anyone else", async () => {
    const [browser, next] = [await idleAdmin(), await app.addUser()];
    const { location } = await browser.get(SEARCH);
    expect((await (await openSignIn(browser, location))(next)).location).toBe(HOME);
  });

  test("includes the one in a second tab", async () => {
    const [browser, next] = [await idleAdmin(), await app.addUser()];
    await askToSignIn(browser, SEARCH);
    const send = await askToSignIn(browser, "/admin/audit", { "sec-fetch-site": "same-origin" });
    expect((await send(next)).location).toBe(HOME);
  });
});

describe("typing that was kept after a session ended", () => {
  async function leaveDraft() {
    const browser = await app.signedIn("sales");
    const hidden = (await browser.get("/profile")).hidden();
    await idleOut(browser);
    await browser.post("/profile", { ...hidden, name: "Typed Name", phone: "" });
    return browser;
  }
  async function nameShownTo(browser, { email }) {
    await browser.signIn(email);
    return (await browser.get("/profile")).field("name");
  }

  test("outlasts a colleague's visit, and is shown to its owner alone", async () => {
    const [browser, colleague] = [await leaveDraft(), await app.addUser()];
    expect(await nameShownTo(browser, colleague)).toBe(colleague.name);
    await browser.post("/logout");
    expect(await nameShownTo(browser, browser.user)).toBe("Typed Name");
  });

  test.each([true, false])("goes when its owner signs out (signed in again: %s)", async (again) => {
    const browser = await leaveDraft();
    if (again) await browser.signIn(browser.user.email);
    await browser.post("/logout");
    expect(await nameShownTo(browser, browser.user)).toBe(browser.user.name);
  });
});
