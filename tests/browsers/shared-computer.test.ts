import { afterAll, describe, expect, test } from "vitest";
import { PASSWORD } from "../support/client";
import { OWNER } from "../support/process";
import { startChromium } from "./chromium";
import { quitFirefox, startFirefox } from "./firefox";
import { visit } from "./visit";
import { startWebKit } from "./webkit";

const SAM = { email: "sam@example.com", password: PASSWORD };
const OLIVE = { email: OWNER.email, password: PASSWORD };
const WHY = /Someone has signed in or out on this browser/;

afterAll(quitFirefox);

describe.each([
  ["Chromium", startChromium],
  ["WebKit", startWebKit],
  ["Firefox", startFirefox],
])("in %s", (_name, start) => {
  describe.each([false, true])("with scripts: %s", (hasScripts) => {
    async function arrive() {
      const all = await visit(start, { hasScripts });
      const { APP_URL, box, owner, browser, see, send } = all;
      await owner.post(
        "/admin/users/new",
        { ...SAM, name: "Sam", roles: "sales" },
        { origin: APP_URL },
      );
      const open = (path, words) => browser.goto(APP_URL + path).then(() => see(words));
      const setActive = (isActive) =>
        box.sql`update "user" set is_active = ${isActive} where name = 'Sam'`;
      return {
        ...all,
        open,
        typedIn: (name) => browser.evaluate(`document.querySelector("[name=${name}]").value`),
        signOut: () => browser.click(".sign-out button").then(() => see(/You have signed out/)),
        idleOut: () => box.sql`update session set expires_at = now()`,
        /** Sam's password is right, and is refused all the same. */
        async beRefused() {
          await setActive(false);
          await open("/login", /Sign in/);
          await send(SAM);
          await see(/There is a problem/);
          await setActive(true);
        },
      };
    }

    test("Back and reload do not sign the next person in as the last", async () => {
      const { browser, box, see, send, open, signOut, beRefused, typedIn } = await arrive();
      await beRefused();
      const refused = await browser.evaluate("history.length");
      await open("/login?again", /Sign in/);
      await send(SAM);
      await see(/Hello, Sam/);
      await signOut();

      const steps = refused - (await browser.evaluate("history.length"));
      await browser.evaluate(`history.go(${steps})`).catch(() => {});
      const text = () =>
        browser.evaluate("document.body.innerText").catch(() => "You have signed out");
      await expect.poll(text).not.toMatch(/You have signed out/);
      await browser.reload();
      await see(hasScripts ? /Sign in/ : WHY);
      expect(await typedIn("password")).toBe("");
      const sessions =
        await box.sql`select from session join "user" on "user".id = user_id where name = 'Sam'`;
      expect(sessions).toHaveLength(0);
    });

    test("a reload does not send a refused sign-in again", async () => {
      const { box, browser, see, beRefused } = await arrive();
      await beRefused();
      await browser.reload();
      await see(hasScripts ? /Sign in/ : /sent already/);
      expect(
        await box.sql`select from session join "user" on "user".id = user_id where name = 'Sam'`,
      ).toHaveLength(0);
    });

    test("Back does not show the last person's email in the sign-in form", async () => {
      const { browser, see, send, open, signOut, typedIn } = await arrive();
      await open("/login?first", /Sign in/);
      const first = await browser.evaluate("history.length");
      await browser.click("[name=shared]");
      await send(SAM);
      await see(/Hello, Sam/);
      await signOut();
      await browser.evaluate(`history.go(${first} - history.length)`).catch(() => {});
      // With scripts, Home took the form's place in the history, and leads to a new form.
      await expect
        .poll(() => browser.evaluate("location.search + document.readyState").catch(() => ""))
        .toBe(`${hasScripts ? "?redirectTo=%2F" : "?first"}complete`);
      await see(/Sign in/);
      expect(await typedIn("email")).toBe("");
    });

    test.runIf(!hasScripts)(
      "an idle page is hidden, and its button still keeps the typing",
      async () => {
        const { browser, see, send, open, idleOut, typedIn } = await arrive();
        await open("/login", /Sign in/);
        await browser.click("[name=shared]");
        await send(SAM);
        await see(/Hello, Sam/);
        await open("/profile", /Your profile/);
        await browser.type("[name=phone]", "555 0142");
        await idleOut();
        await browser.evaluate("document.getAnimations().map((each) => each.finish()).length");
        expect(await browser.evaluate("document.body.innerText")).toMatch(
          /^(?!.*Sam).*has been hidden/s,
        );
        await send({});
        await see(/session has expired/i);
        await send(SAM);
        await see(/This is not saved yet/);
        expect(await typedIn("phone")).toBe("555 0142");
      },
    );

    test("a second tab keeps no password, and takes one more try that says why", async () => {
      const { browser, see, send, open, signOut, beRefused, typedIn } = await arrive();
      await beRefused();
      expect(await typedIn("password")).toBe("");
      await browser.tab(1);
      await open("/login", /Sign in/);
      await send(SAM);
      await see(/Hello, Sam/);
      await signOut();

      await browser.tab(0);
      await send({ password: PASSWORD });
      await see(WHY);
      expect([await typedIn("email"), await typedIn("password")]).toEqual([SAM.email, ""]);
      await send({ password: PASSWORD });
      await see(/Hello, Sam/);
    });

    test("an idle admin's page and typing wait for that admin, through a colleague's visit", async () => {
      const { see, send, open, signOut, idleOut, typedIn } = await arrive();
      await open("/login", /Sign in/);
      await send(OLIVE);
      await see(/Hello, Olive/);
      await open("/profile", /Your profile/);
      await idleOut();
      await send({ phone: "555 0142" });
      await see(/session has expired/i);

      await send(SAM);
      await see(/Hello, Sam/);
      await signOut();
      await open("/profile", /Sign in/);
      await send(OLIVE);
      await see(/This is not saved yet/);
      expect(await typedIn("phone")).toBe("555 0142");
    });

    test("Enter in the password box under Devices ends nothing", async () => {
      const { browser, owner, see, send, open } = await arrive();
      await open("/login", /Sign in/);
      await send(OLIVE);
      await see(/Hello, Olive/);
      await open("/profile/sessions", /Your devices/);
      await browser.type("[name=currentPassword]", PASSWORD);
      await browser.pressEnter("[name=currentPassword]");
      await open("/profile/sessions", /End all other sessions/);
      expect(await owner.isSignedIn()).toBe(true);
    });
  });
});
