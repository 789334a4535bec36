// The bar with few and many module links, a long name, and a business's logo and colour.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import axe from "axe-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { findChromium } from "../support/browser.js";
import { Client } from "../support/client";
import { createDatabase } from "../support/database";
import { gatehouse, OWNER, SECRET, startServer } from "../support/process";
import { CREATE_OWNER } from "../support/sandbox";
import { copyCheckout, expectPage } from "./tools";

const LABELS =
  "Inventory,Sales,Media library,Website,Litters,Health records,Buyers,Waiting list,Rota,Reports".split(
    ",",
  );
/** An admin with these roles too sees that many of the links. */
const ROLES = {
  0: [],
  1: ["sales"],
  5: ["sales", "kennel_staff"],
  10: ["sales", "kennel_staff", "photographer"],
};
const logo = (width) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} 40"><circle cx="20" cy="20" r="18" fill="#a60"/><text x="44" y="29" font-size="26">Willow Creek</text></svg>`;

let checkout;
let browser;
beforeAll(async () => {
  checkout = await copyCheckout();
  const links = LABELS.map((label, at) => ({ to: `/m${at}`, label }));
  const files = {
    "public/wide@2x & co+.svg": logo(220),
    "public/square.svg": logo(40),
    "public/.hidden": "not for visitors",
    "app/modules/m/page.tsx":
      'import { Page } from "~/ui"; export default () => <Page title="A module" />;',
    "app/modules/m/routes.ts": `export default ${JSON.stringify(links.map(({ to }) => ({ path: to, id: to, file: "modules/m/page.tsx" })))}`,
    "app/modules/m/module.server.ts": `export default ${JSON.stringify({
      navLinks: links,
      access: Object.fromEntries(
        links.map(({ to }, at) => [to, [ROLES[10][at < 1 ? 0 : at < 5 ? 1 : 2]]]),
      ),
    })}`,
  };
  mkdirSync(join(checkout.folder, "app/modules/m"), { recursive: true });
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(checkout.folder, name), text);
  await checkout.build();
  browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu"] });
});
afterAll(async () => {
  await browser?.close();
  checkout.remove();
});

/** Returns a function that opens a browser, signed in to a site with this many links. */
async function startSite(count, settings = {}) {
  const database = await createDatabase();
  const env = {
    DATABASE_URL: database.url,
    AUTH_SECRET: SECRET,
    APP_NAME: "Willow Creek Labradors & Doodles",
    ...settings,
  };
  const command = { env, cwd: checkout.folder, script: checkout.script };
  await gatehouse(CREATE_OWNER[0], { ...command, ...CREATE_OWNER[1] });
  await database.sql`update "user" set roles = ${["admin", ...ROLES[count]]}`;
  const server = await startServer(command);
  onTestFinished(() => server.stop().then(database.drop));
  const owner = new Client(server.url);
  await owner.signIn(OWNER.email);
  return async (hasScripts, options) => {
    const context = await browser.newContext({ baseURL: server.url, ...options });
    onTestFinished(() => context.close());
    await context.addCookies(
      [...owner.cookies].map(([name, value]) => ({ name, value, url: server.url })),
    );
    // axe needs a browser that runs scripts, so ours are withheld instead.
    if (!hasScripts) await context.route("**/*.js", (route) => route.abort());
    return context.newPage();
  };
}

async function expectClean(page, name, part = "html") {
  const violations = await page.evaluate(async (part) => {
    const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
    const { violations } = await window.axe.run(part, {
      runOnly: tags,
      resultTypes: ["violations"],
      preload: false,
    });
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  }, part);
  expect.soft(violations, name).toEqual([]);
  expect
    .soft(await page.evaluate("document.documentElement.scrollWidth - innerWidth"), name)
    .toBe(0);
  await page.screenshot({ path: `test-results/frames/${name}.png` });
}

test.each([
  [0, {}],
  [1, { APP_COLOR: "#fff9b0", APP_LOGO: "square.svg" }],
  [5, { APP_COLOR: "#0a0a12" }],
  [10, { APP_COLOR: "#c62828", APP_LOGO: "wide@2x & co+.svg" }],
])("with %i links and %j, it is one bar that reaches every page", async (count, settings) => {
  const open = await startSite(count, settings);
  for (const hasScripts of [false, true]) {
    const page = await open(hasScripts);
    await page.goto("/admin/users", { waitUntil: "networkidle" });
    await page.evaluate(axe.source);
    for (const width of [320, 360, 820, 1280]) {
      await page.setViewportSize({ width, height: 800 });
      const name = `${count}-${settings.APP_COLOR?.slice(1)}-${width}-${hasScripts}`;
      expect((await page.locator("header").boundingBox()).height, name).toBeLessThan(64);
      if (width < 400) expect((await page.locator("h1").boundingBox()).y, name).toBeLessThan(125);
      await expectPage(page.getByRole("button", { name: "Sign out" })).toBeInViewport({
        ratio: 1,
      });
      const isCutShort = (links) => links.some((link) => link.scrollWidth > link.clientWidth);
      expect(await page.$$eval("nav > a", isCutShort), name).toBe(false);
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        await expectClean(page, `${name}-${colorScheme}`);
      }

      const visible = () => page.locator("header a:not(.brand):visible").allTextContents();
      const inBar = await visible();
      const reached = [...inBar];
      for (const menu of await page.locator("header summary:visible").all()) {
        await menu.click();
        const all = await visible();
        expect(new Set(all).size, name).toBe(all.length);
        reached.push(...all.filter((label) => !inBar.includes(label)));
      }
      const wanted = [
        "Home",
        ...LABELS.slice(0, count),
        "Users",
        "Access",
        "Audit",
        "System",
        "Profile",
      ];
      expect(reached.sort(), name).toEqual(wanted.sort());
      await expectClean(page, `${name}-menu`, "header");
      await page.locator("header [open] > summary").click();
    }
    await page.context().clearCookies();
    await page.goto("/login");
    const hasPictures = () =>
      page.$$eval("img", (images) => images.map(({ naturalWidth }) => naturalWidth > 0));
    expect(await hasPictures()).toEqual(settings.APP_LOGO ? [true, true] : []);
    for (const path of ["/.hidden", "/%2Ehidden"])
      expect((await page.request.get(path)).status()).toBe(404);
    await page.screenshot({ path: `test-results/frames/${count}-login.png` });
  }
});

test("a menu opens by keyboard, and closes on Escape, a press outside, and a link", async () => {
  const page = await (await startSite(1))(true);
  await page.goto("/", { waitUntil: "networkidle" });
  const [menu, audit] = [
    page.locator("summary", { hasText: "Admin" }),
    page.getByRole("link", { name: "Audit", exact: true }),
  ];
  for (const close of [
    () => page.keyboard.press("Escape").then(() => expectPage(menu).toBeFocused()),
    () => page.locator("h1").click({ position: { x: 1, y: 1 } }),
    () => audit.click().then(() => page.waitForURL("/admin/audit")),
  ]) {
    await menu.press("Enter");
    await page.keyboard.press("Tab");
    await expectPage(audit).toBeVisible();
    await close();
    await expectPage(audit).toBeHidden();
  }
});

test("in forced colours, a drop-down has its arrow and the current tab its mark", async () => {
  const page = await (await startSite(0))(false, { forcedColors: "active" });
  await page.goto("/admin/users");
  await expectPage(page.getByLabel("Sort by")).toHaveCSS("appearance", "auto");
  await page.goto("/profile");
  const marks = await page.$$eval(".tabs a", (tabs) =>
    tabs.map((tab) => getComputedStyle(tab).borderBottomColor),
  );
  expect(marks.slice(1)).not.toContain(marks[0]);
});
