import { test as base, expect } from "@playwright/test";
import { Client, PASSWORD } from "../support/client";
import { createDatabase } from "../support/database";
import { startMailbox } from "../support/mailbox";
import { MODULE_SETTINGS } from "../support/modules";
import { gatehouse, OWNER, SECRET, startServer } from "../support/process";
import { startWorkerd } from "../workers/workerd";

export { expect };

async function startSite(host, moreSettings) {
  const [database, mailbox] = await Promise.all([createDatabase(), startMailbox()]);
  const settings = {
    DATABASE_URL: database.url,
    AUTH_SECRET: SECRET,
    SMTP_URL: mailbox.url,
    TIME_ZONE: "UTC",
    ...MODULE_SETTINGS,
    ...moreSettings,
  };
  const created = await gatehouse(["create-admin", "--name", OWNER.name, "--email", OWNER.email], {
    env: settings,
    input: PASSWORD,
  });
  expect(created.code, created.stderr).toBe(0);
  const server = await (host === "workerd"
    ? startWorkerd(settings)
    : startServer({ env: settings }));
  const owner = new Client(server.url);
  await owner.signIn(OWNER.email);

  let people = 0;
  return {
    url: server.url,
    sql: database.sql,
    settings,
    server,
    mailbox,
    owner,
    async addUser(details = {}) {
      people++;
      const user = {
        name: `Person ${people}`,
        email: `person${people}@example.com`,
        roles: "sales",
        password: PASSWORD,
        ...details,
      };
      const { location } = await owner.post("/admin/users/new", user);
      return { ...user, page: location, id: location.split("/").pop() };
    },
    async stop() {
      await server.stop();
      await Promise.all([database.drop(), mailbox.close()]);
    },
  };
}

/** Any breach of the content security policy, or failure of our scripts, fails the test. */
function watch(page, problems) {
  page.on("pageerror", (error) => problems.push(error.message));
  page.on(
    "console",
    (message) => /Content.Security.Policy/i.test(message.text()) && problems.push(message.text()),
  );
  return page;
}

export const test = base.extend({
  host: ["node", { option: true, scope: "worker" }],
  moreSettings: [{}, { option: true, scope: "worker" }],

  /** The production build, with its own database and mail server. */
  site: [
    async ({ host, moreSettings }, use) => {
      const site = await startSite(host, moreSettings);
      await use(site);
      await site.stop();
    },
    { scope: "worker" },
  ],

  baseURL: ({ site }, use) => use(site.url),

  /** Opens a browser of its own: signed in as this person, or as nobody. */
  async open({ browser, site, javaScriptEnabled }, use) {
    const [contexts, problems] = [[], []];
    await use(async (user, options = {}) => {
      const context = await browser.newContext({
        baseURL: site.url,
        javaScriptEnabled,
        ...options,
      });
      contexts.push(context);
      context.on("page", (page) => watch(page, problems));
      const client = new Client(site.url);
      if (user) await client.signIn(user.email);
      await context.addCookies(
        [...client.cookies].map(([name, value]) => ({ name, value, url: site.url })),
      );
      return Object.assign(await context.newPage(), { user });
    });
    await Promise.all(contexts.map((context) => context.close()));
    expect(problems).toEqual([]);
  },

  page: async ({ open }, use) => use(await open()),
  /** A browser signed in as a new person with these roles. */
  signedIn: ({ open, site }, use) => use(async (...roles) => open(await site.addUser({ roles }))),
  admin: async ({ open, site }, use) => use(await open(await site.addUser({ roles: "admin" }))),
  staff: async ({ open, site }, use) => use(await open(await site.addUser())),
});

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();
export async function followAdmin(page, name) {
  await page.locator("summary", { hasText: "Admin" }).click();
  await follow(page, name);
}
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const heading = (page) => page.getByRole("heading", { level: 1 });
export const confirmation = (page) => page.getByRole("status").first();

export async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

export async function signIn(page, email, password = PASSWORD) {
  await expect(heading(page)).toHaveText("Sign in");
  await fill(page, { Email: email, Password: password });
  await press(page, "Sign in");
}

/** Waits for React to take the page over, and to run its effects. */
export async function hydration(page) {
  await page.waitForFunction(() =>
    Object.keys(document.querySelector("h1")).some((key) => key.startsWith("__react")),
  );
  // React runs effects in later tasks, and a background task waits for all of those.
  await page.evaluate(() => scheduler.postTask(() => {}, { priority: "background" }));
}

export async function gotoHydrated(page, path) {
  await page.goto(path);
  await hydration(page);
}
