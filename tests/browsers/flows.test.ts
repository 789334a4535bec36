import { afterAll, describe, expect, test } from "vitest";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { HOME } from "../support/matrix";
import { OWNER } from "../support/process";
import { quitFirefox, startFirefox } from "./firefox";
import { visit } from "./visit";
import { startWebKit } from "./webkit";

afterAll(quitFirefox);

describe.each([
  ["WebKit", startWebKit],
  ["Firefox", startFirefox],
])("in %s", (name, start) => {
  test.each([false, true])(
    "sign in, add a user, reset, and go Back after signing out (scripts: %s)",
    async (hasScripts) => {
      const { APP_URL, box, browser, see, send } = await visit(start, { hasScripts });

      await browser.goto(APP_URL + HOME);
      await see(/Please login/);
      await send({ email: OWNER.email, password: PASSWORD });
      await see(/Hello, Olive/);

      await browser.goto(`${APP_URL}/admin/users/new`);
      await see(/Add a user/);
      if (name === "WebKit") {
        const dateStyle = (property) =>
          browser.evaluate(`getComputedStyle(document.querySelector("[type=date]")).${property}`);
        expect(await dateStyle("color")).toBe("rgba(0, 0, 0, 0)");
        await browser.evaluate('document.querySelector("[type=date]").focus()');
        expect([await dateStyle("outlineStyle"), await dateStyle("color")]).toEqual([
          "solid",
          "rgb(27, 31, 28)",
        ]);
      }
      await browser.click("[value=sales]");
      await send({ name: "Ivy Invited", email: "ivy@example.com" });
      await see(/invitation\?token=/);

      await browser.click(".sign-out button");
      await see(/You have signed out/);
      for (let pages = 0; pages < 2; pages++) {
        // Firefox's Back returns at once, while the page that is being left is still there to be read.
        const left = await browser.evaluate("location.href");
        const hasArrived = `location.pathname === "/login" && location.href !== ${JSON.stringify(left)} && document.readyState === "complete"`;
        await browser.back();
        await expect.poll(() => browser.evaluate(hasArrived)).toBe(true);
        await see(/Please login|You have signed out/);
        expect(await browser.evaluate("document.documentElement.innerHTML")).not.toMatch(
          /token=|Ivy|Olive/,
        );
      }

      await browser.goto(`${APP_URL}/login`);
      await see(/Sign in/);
      await browser.type("[name=email]", OWNER.email);
      await browser.click("[value=forgot]");
      await see(/Ask for a reset link/);
      await send({});
      await see(/Now ask an admin/);
      await browser.goto((await box.run(["reset-link", OWNER.email])).stdout.trim());
      await see(/This link is for Olive/);
      await send({ password: NEW_PASSWORD });
      await see(/has been changed/);
      await send({ password: NEW_PASSWORD });
      await see(/Hello, Olive/);
    },
  );
});
