import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Client } from "../support/client";
import { dump } from "../support/database";
import { OWNER, startServer } from "../support/process";
import { externalSandbox, sandbox } from "../support/sandbox";
import { STARTUP_SECONDS, until } from "../support/wait";
import { copyCheckout } from "./tools";

async function ownCheckout() {
  const checkout = await copyCheckout();
  onTestFinished(checkout.remove);
  return checkout;
}

/** The steps in docs/languages.md. */
async function translatePage(checkout, folder) {
  await checkout.sh(`mkdir ${folder}/languages`);
  checkout.edit(
    `${folder}/add.tsx`,
    (source) => `${source}export const handle = { isTranslated: true };`,
  );
  checkout.edit(`${folder}/form.tsx`, (source) =>
    `import { useI18n } from "~/ui";\n${source}`
      .replace("): ReactNode {", "$& const i18n = useI18n();")
      .replace(">Save<", '>{i18n.t("Add")}<')
      .replace('"Use at most 100', "/* i18n */ $&"),
  );
  await checkout.sh("npm run i18n:extract");
  checkout.edit(`${folder}/languages/de.po`, (catalogue) =>
    catalogue
      .replace('"Add"\nmsgstr ""', '"Add"\nmsgstr "Hinzufügen"')
      .replace('characters"\nmsgstr ""', 'characters"\nmsgstr "Höchstens 100 Zeichen"'),
  );
  expect(await checkout.sh("git status --short app/languages"), "Run npm run i18n:extract").toBe(
    "",
  );
}

test("a new module passes lint, types and its tests, and keeps its data through its migrations", async () => {
  const checkout = await ownCheckout();
  const { script } = checkout;
  await checkout.sh("npm run new-module -- litter-notes");
  await checkout.sh("npm run lint && npm run typecheck");
  await checkout.build();
  expect(
    await checkout.sh(`npx vitest run app/modules access.test -t "item|matrix"`, { NO_COLOR: "1" }),
  ).toMatch(/Tests +\d\d passed/);
  expect(await checkout.sh("npx playwright test app/modules")).toContain("2 passed");
  expect(await checkout.sh("git status --short -uall")).toMatch(
    /^(\?\? app\/modules\/litter-notes\/.*\n)+$/,
  );

  const box = sandbox();
  const first = await box.serve({}, { script });
  await (await first.setUp()).post("/litter-notes/new", { name: "Bella" });
  await box.run(["backup", "early"], { script });
  await first.stop();

  const addColumn = (after) => (source) => source.replace(after, `${after}\nextra: text("extra"),`);
  checkout.edit("app/modules/litter-notes/schema.ts", addColumn('name: text("name").notNull(),'));
  await checkout.sh("npm run db:generate -- litter-notes --name second");
  await translatePage(checkout, "app/modules/litter-notes");
  await checkout.build();
  expect((await box.run(["migrate"], { script })).stdout).toMatch(
    /^Applied litter-notes\/0001_second/,
  );
  await box.run(["backup", "late"], { script });
  const inGerman = await box.serve({ LANGUAGES: "de" }, { script });
  const owner = new Client(inGerman.url);
  await owner.signIn(OWNER.email);
  const refused = await owner.post("/litter-notes/new", { name: "x".repeat(101) });
  expect(refused.text).toMatch(/Es gibt ein Problem.*Höchstens 100 Zeichen.*Hinzufügen/);
  expect(refused.body).toContain('<main id="main">');
  await inGerman.stop();

  const restored = [];
  for (const name of ["early", "late"]) {
    const other = await externalSandbox();
    expect((await other.run(["restore", join(box.cwd, name)], { script })).code).toBe(0);
    const except = ["gatehouse_migration", "gatehouse_pending_restore", "audit_event"];
    restored.push(await dump(other.sql, { except }));
    expect((await other.run(["backup", "again"], { script })).stderr).toContain(
      "Saving public.litter_notes_item",
    );
  }
  expect(restored[0]).toMatch(/^litter_notes_item .*Bella/m);
  expect(restored[1]).toBe(restored[0]);
  // With the module removed, the database still opens.
  expect((await box.run(["export"])).stdout).toContain(OWNER.email);
});

test("while a module is worked on, faults say what they are, and a corrected migration is applied", async () => {
  const checkout = await ownCheckout();
  const folder = "app/modules/dogs";
  await checkout.sh("npm run new-module -- dogs");
  const script = "app/hosts/node/dev.js";
  const server = await startServer({ cwd: checkout.folder, script });
  onTestFinished(() => server.stop());
  const owner = await server.setUp();
  await owner.post("/dogs/new", { name: "Bella" });
  const afterReload = (look) => until(look, "the reload", STARTUP_SECONDS);

  checkout.edit(`${folder}/schema.ts`, (source) => `${source}\nconst = ;`);
  await expect(checkout.sh("npm run db:generate -- dogs")).rejects.toThrow("schema.ts");
  await afterReload(async () => (await owner.get("/login")).body.includes("schema.ts"));

  checkout.edit(`${folder}/schema.ts`, (source) =>
    source.replace("const = ;", "").replace("name: text", 'coat: text("coat").notNull(), $&'),
  );
  await checkout.sh("npm run db:generate -- dogs --name coat");
  await afterReload(() => server.stderr.includes("contains null values"));
  checkout.edit(`${folder}/migrations/0001_coat.sql`, (sql) => sql.replace(";", " DEFAULT 'red';"));
  await afterReload(() => server.stdout.includes("Applied dogs/0001_coat"));
  expect((await owner.get("/dogs")).text).toContain("Bella");
  expect((await owner.post("/dogs/new", { name: "x".repeat(70_000) })).text).toContain(
    "uploadLimits",
  );
  checkout.edit(`${folder}/schema.ts`, (source) => source.replace('"coat"', '"cote"'));
  await afterReload(async () => (await owner.get("/dogs")).text.includes('"cote" does not exist'));
  expect(server.stderr).not.toContain("envFile");

  expect((await server.stop()).code).toBe(0);
  expect(await checkout.sh("find . -name node_modules -prune -o -name postmaster.pid -print")).toBe(
    "",
  );
});
