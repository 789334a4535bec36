import { describe, expect, test } from "vitest";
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

  test("outlasts refusals, a session that idles out, and any length of time", async () => {
    const browser = await app.signedIn("sales");
    await idleOut(browser);
    const send = await openSignIn(browser);
    expect((await send(browser.user, { password: "not the password" })).status).toBe(401);
    expect((await send(browser.user)).location).toBe(HOME);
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

  test("is not returned to by anyone else, then or from the history", async () => {
    const [browser, next] = [await idleAdmin(), await app.addUser()];
    const { location } = await browser.get(SEARCH);
    expect((await (await openSignIn(browser, location))(next)).location).toBe(HOME);
    await browser.post("/logout");
    expect((await (await openSignIn(browser, location))(next)).location).toBe(HOME);
  });

  test("includes the one in a second tab", async () => {
    const [browser, next] = [await idleAdmin(), await app.addUser()];
    await askToSignIn(browser, SEARCH);
    const send = await askToSignIn(browser, "/admin/audit", { "sec-fetch-site": "same-origin" });
    expect((await send(next)).location).toBe(HOME);
  });

  test("does not keep a link from working for anyone", async () => {
    const [browser, next] = [await idleAdmin(), await app.addUser({ roles: ["admin"] })];
    await askToSignIn(browser, SEARCH);
    const fromMail = await askToSignIn(browser, "/profile", { "sec-fetch-site": "none" });
    expect((await fromMail(next)).location).toBe("/profile");
    await browser.post("/logout");
    expect((await (await askToSignIn(browser, SEARCH))(next)).location).toBe(SEARCH);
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
