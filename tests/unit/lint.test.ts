import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";

const SLIPS = {
  dropped: `requireRole("sales");`,
  "dropped-change": `transaction(async () => {});`,
  "dropped-query": `db().delete(user);`,
  condition: `if (getCurrentUser()) return 1;`,
  negated: `if (!getCurrentUser()) return 1;`,
  beside: `await Promise.all([requireRole("sales"), db().delete(user)]);`,
  raced: `await Promise.race([db().delete(user), requireRole("sales").then(() => 1)]);`,
  "for-each": `[1].forEach(async () => { await requireRole("sales"); });`,
};
const RIGHT = `await requireRole("sales"); await db().delete(user); if (!(await getCurrentUser())) return 1;
  await Promise.all([1, 2].map(async () => { await requireRole("sales"); }));`;

let folder;
let report;
beforeAll(() => {
  // The linter follows types only inside the project.
  folder = mkdtempSync("tests/lint/slips-");
  for (const [name, code] of Object.entries({ ...SLIPS, right: RIGHT })) {
    writeFileSync(
      `${folder}/${name}.ts`,
      `import { getCurrentUser, requireRole } from "~/auth.server";
      import { db, transaction } from "~/platform/database";
      import { user } from "~db/schema";
      export const used = [getCurrentUser, requireRole, db, transaction, user];
      export async function loader() { ${code} return 0; }`,
    );
  }
  const args = ["biome", "lint", "--reporter=github", folder];
  report = spawnSync("npx", args, { encoding: "utf8" }).stdout;
}, 120_000);
afterAll(() => rmSync(folder, { recursive: true }));

test.each(Object.keys(SLIPS))("the linter refuses a promise that is not awaited: %s", (name) => {
  expect(report).toMatch(new RegExp(`::error title=(plugin|.*Promises),file=.*/${name}.ts`));
});

test("it accepts the same calls with await", () => {
  expect(report).not.toContain("right.ts");
});
