// What a form shows is what the table holds, through the production build and a real browser.
import { chromium } from "@playwright/test";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { findChromium } from "../support/browser.js";
import { externalSandbox } from "../support/sandbox";
import { withFixtureModules } from "./shared-builds";
import { expectPage } from "./tools";

const TIME_ZONE = "America/New_York";
const orEmpty = (value) => fc.oneof(value, fc.constant(""));
const day = fc
  .nat(4000)
  .map((days) => new Date(Date.UTC(2024, 0, days)).toISOString().slice(0, 10));
/** From 03:00 on, so that no time is one that the clocks skip or repeat. */
const time = fc
  .integer({ min: 180, max: 1439 })
  .map((minutes) => new Date(minutes * 60_000).toISOString().slice(11, 16));

const typing = fc.record({
  note: orEmpty(fc.stringMatching(/^[\wé"<&',]{1,12}$/)),
  price: orEmpty(fc.nat(99_999_999).map((cents) => String(cents / 100))),
  born: orEmpty(day),
  due: orEmpty(fc.tuple(day, time).map((parts) => parts.join("T"))),
  fed: orEmpty(time),
  sex: fc.constantFrom("", "f", "m"),
  sold: fc.boolean(),
  parvo: fc.boolean(),
  rabies: fc.boolean(),
});

async function openEntry(javaScriptEnabled) {
  const box = await externalSandbox({ TIME_ZONE });
  const server = await box.serve({}, await withFixtureModules());
  const owner = await server.setUp();
  await box.sql`insert into ledger_entry (id) values (1)`;
  const browser = await chromium.launch({ executablePath: findChromium() });
  onTestFinished(() => browser.close());
  const context = await browser.newContext({ javaScriptEnabled, timezoneId: "Asia/Tokyo" });
  await context.addCookies(
    [...owner.cookies].map(([name, value]) => ({ name, value, url: server.url })),
  );
  const page = await context.newPage();
  await page.goto(`${server.url}/ledger/1`, { waitUntil: "networkidle" });
  async function save() {
    const before = await page.locator(".confirmation").textContent();
    await page.getByRole("button", { name: "Save" }).click();
    await expectPage(page.locator(".confirmation")).not.toHaveText(before);
  }
  return {
    sql: box.sql,
    owner,
    page,
    save,
    input: (label) => page.getByLabel(label, { exact: true }),
  };
}

test.each([false, true])(
  "each edit is saved as typed, and other fields are kept (scripts: %s)",
  async (hasScripts) => {
    const { sql, page, save, input } = await openEntry(hasScripts);
    async function edit(typed) {
      const { sex, sold, parvo, rabies, ...texts } = typed;
      for (const [label, text] of Object.entries(texts)) await input(label).fill(text);
      for (const [label, isTicked] of Object.entries({ sold, parvo, rabies }))
        await input(label).setChecked(isTicked);
      await input("sex").selectOption(sex);
      await save();
      // The earlier confirmation goes as the form is sent, before the new one has come.
      await page.locator(".confirmation .notice").waitFor();
      const [row] = await sql`
      select note, price::float8::text, born::text, sex, sold, secret, flagged, tags,
        to_char(due at time zone ${TIME_ZONE}, 'YYYY-MM-DD"T"HH24:MI') as due, to_char(fed, 'HH24:MI') as fed,
        'parvo' = any(shots) as parvo, 'rabies' = any(shots) as rabies from ledger_entry`;
      const stored = Object.entries(typed).map(([name, value]) => [
        name,
        value === "" ? null : value,
      ]);
      expect(row).toEqual({
        ...Object.fromEntries(stored),
        secret: "kept",
        flagged: true,
        tags: ["kept"],
      });
      await expectPage(input("due")).toHaveValue(typed.due);
      expect(await page.getByRole("checkbox", { checked: true }).count()).toBe(
        sold + parvo + rabies,
      );
    }
    await fc.assert(fc.asyncProperty(typing, edit), {
      seed: 20270102,
      numRuns: 12,
      endOnFailure: true,
    });
  },
);

test("an earlier confirmation goes when the next post is refused or lost, and an impossible id is a 404", async () => {
  const { owner, page, save, input } = await openEntry(true);
  await save();
  await input("price").fill("1000000");
  await save();
  await expectPage(page.getByRole("alert")).toContainText("too large");
  await expectPage(page.locator(".confirmation")).toBeEmpty();

  await input("price").fill("1");
  await save();
  await page.route("**/*.data", (route) => route.abort());
  await save();
  await expectPage(page.locator(".confirmation")).toBeEmpty();

  for (const id of ["x", "99999999999", "%00"])
    expect((await owner.get(`/ledger/${id}`)).status).toBe(404);
});
