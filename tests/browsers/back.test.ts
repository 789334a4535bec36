import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PASSWORD } from "../support/client";
import { OWNER } from "../support/process";
import { copyCheckout } from "../system/tools";
import { startChromium } from "./chromium";
import { quitFirefox, startFirefox } from "./firefox";
import { visit } from "./visit";
import { startWebKit } from "./webkit";

let checkout;
beforeAll(async () => {
  checkout = await copyCheckout();
  await checkout.sh("mkdir app/modules && cp -r tests/browsers/buyers app/modules/");
  await checkout.build();
});
afterAll(() => checkout.remove());

/** The names of the controls that hold something other than what the server sent. */
const UNSAVED = `[...document.querySelectorAll("input:not([type=hidden]), textarea, option")]
  .filter((each) => each.type === "checkbox" ? each.name && each.checked !== each.defaultChecked
    : each.tagName === "OPTION" ? each.selected && !each.defaultSelected && each.index > 0
    : each.value !== each.defaultValue)
  .map((each) => each.name ?? each.parentNode.name).join()`;

afterAll(quitFirefox);

describe.each([
  ["Chromium", startChromium],
  ["WebKit", startWebKit],
  ["Firefox", startFirefox],
])("in %s", (_name, start) => {
  test.each([false, true])(
    "Back shows the next person only saved values (scripts: %s)",
    async (hasScripts) => {
      const { APP_URL, owner, browser, see, send } = await visit(start, {
        hasScripts,
        ...checkout,
      });
      const add = async (name, roles) => {
        const person = { name, roles, email: `${name}@example.com`, password: PASSWORD };
        return (await owner.post("/admin/users/new", person, { origin: APP_URL })).location;
      };
      await add("next", "admin");
      const forms = [
        ["/profile", /Your profile/, ["name", "phone"], []],
        ["/profile/email", /Change your email/, ["email"], []],
        ["/admin/users/new", /Add a user/, ["name", "email", "phone"], ["[value=admin]"]],
        [
          await add("sam", "sales"),
          /Can they get in/,
          ["name", "email", "phone"],
          ["[value=admin]"],
        ],
        ["/admin/users", /Last sign-in/, [], ["[name=user]"]],
        ["/buyers", /A buyer/, ["phone", "notes"], ["[name=hasPaid]"]],
      ];

      await browser.goto(`${APP_URL}/login`);
      await see(/Sign in/);
      await send({ email: OWNER.email, password: PASSWORD });
      await see(/Hello, Olive/);
      const positions = [];
      for (const [path, words, fields, boxes] of forms) {
        await browser.goto(APP_URL + path);
        await see(words);
        for (const field of fields) await browser.type(`[name=${field}]`, "7");
        for (const box of boxes) await browser.click(box);
        expect(await browser.evaluate(UNSAVED)).not.toBe("");
        positions.push(await browser.evaluate("history.length"));
      }
      await browser.click(".sign-out button");
      await see(/You have signed out/);
      await send({ email: "next@example.com", password: PASSWORD });
      await see(/Hello, next/);

      let position = await browser.evaluate("history.length");
      for (const [at, [path, words]] of [...forms.entries()].reverse()) {
        await browser.evaluate(`history.go(${positions[at] - position})`).catch(() => {});
        position = positions[at];
        const hasArrived = `location.pathname === "${path}" && document.readyState === "complete" && !document.body.hidden && document.querySelector("header").textContent.includes("next")`;
        await expect.poll(() => browser.evaluate(hasArrived), { message: path }).toBe(true);
        await see(words);
        expect(await browser.evaluate(UNSAVED), path).toBe("");
      }
    },
  );
});
