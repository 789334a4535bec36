// What a business does to its own copy, and what becomes of that later.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { OWNER } from "../support/process";
import { CREATE_OWNER, externalSandbox, oneLine, sandbox } from "../support/sandbox";
import { until } from "../support/wait";
import { copyCheckout, fromDocs, installWhatDiffers } from "./tools";

const GIT_USER = "git config user.name Test; git config user.email test@example.com";
const after = (line, added) => (source) => source.replace(line, `$&\n${added}`);

test("a copy of 1.4.0 with a field of its own merges this release, and loses nothing", async () => {
  const checkout = await copyCheckout();
  onTestFinished(checkout.remove);
  const { script } = checkout;
  await checkout.sh(`${GIT_USER}; next=$(git rev-parse HEAD^{tree})
    git checkout -q --orphan business; git rm -qrf .
    git -C ${process.cwd()} archive 32a4c29 | tar -x; git add -A; git commit -qm 1.4.0
    git branch release $(git commit-tree $next -p HEAD -m Next)`);
  await installWhatDiffers(checkout.folder);
  checkout.edit("db/schema.ts", after('phone: text("phone"),', '  locker: text("locker"),'));
  const rules = `  locker: {\n    label: "Locker",\n    schema: z.string(),\n    isOptional: true,\n    editedBy: "admin",\n    isErased: true,\n  },`;
  checkout.edit("app/auth/person.ts", after('input: { type: "tel" },\n  },', rules));
  await checkout.sh("npm run db:generate -- --name locker; git add -A; git commit -qm Locker");
  await checkout.build();
  const box = await externalSandbox();
  await box.run(CREATE_OWNER[0], { script, ...CREATE_OWNER[1] });
  await box.sql`update "user" set locker = 'L-17'`;
  await box.run(["backup", "before"], { script });

  await expect(checkout.sh("git merge release")).rejects.toThrow(/CONFLICT.*_journal\.json/);
  await installWhatDiffers(checkout.folder);
  const unmigrated = `import { pgTable, text } from "drizzle-orm/pg-core"; export const pen = pgTable("pen", { name: text() });`;
  writeFileSync(join(checkout.folder, "db/pen-schema.ts"), unmigrated);
  await expect(checkout.sh("npm run db:merge")).rejects.toThrow(
    /no migration, at tables public.pen/,
  );
  await checkout.sh(`rm db/pen-schema.ts; ${fromDocs("module-reference", "db:merge")}`);
  expect(await checkout.sh("git status --short; npm run db:generate")).toMatch(
    /^\n>.*No schema changes/s,
  );
  await checkout.build();

  expect((await box.run(["migrate"], { script })).stdout).toMatch(/^Applied 0018_/);
  const restored = await externalSandbox();
  await restored.run(["restore", join(box.cwd, "before")], { script });
  for (const each of [box, restored])
    expect((await each.run(["export"], { script })).stdout).toMatch(/,locker,.*\r\n.*,L-17,/);

  // The other way to settle it, by keeping one side's journal, is refused.
  await checkout.sh("git checkout HEAD^ -- db/migrations/meta/_journal.json");
  await expect(checkout.build()).rejects.toThrow(/0018_\w+\.sql.*npm run db:merge/);
});

/** Routes outside a module: their rules are in our own files. */
async function addOrders(checkout) {
  await checkout.sh(`mkdir app/kennel; cp tests/support/module/{orders,litters}.tsx app/kennel
    sed 's/"dog"/"old_dog"/; s/~db/./' tests/system/modules/inventory/schema.ts > db/kennel-schema.ts
    npm run db:generate`);
  const routes =
    'route("orders", "kennel/orders.tsx"), route("puppies/:id", "kennel/litters.tsx"),';
  checkout.edit("app/routes.ts", (source) => source.replace('route("*"', `${routes} route("*"`));
  checkout.edit(
    "app/registry.server.ts",
    (source) => `${source}
      publicRoutes.push("/puppies/:id");
      homeLinks.push({ to: "/orders", label: "Orders", description: "Sell." });
      uploadLimits["/orders"] = { bytes: 1e6, message: "Too much" };`,
  );
}

/** A new module that has lost its `access`, and has a column that no migration adds yet. */
async function addDogs(checkout) {
  await checkout.sh("npm run new-module -- dogs");
  checkout.edit("app/modules/dogs/module.server.ts", (source) => source.replace(/access:.*/, ""));
  checkout.edit(
    "app/modules/dogs/schema.ts",
    after('name: text("name").notNull(),', 'extra: text("extra"),'),
  );
}

function addHook({ folder }) {
  mkdirSync(join(folder, "app/modules/keeper"));
  writeFileSync(
    join(folder, "app/modules/keeper/module.server.ts"),
    `export default { async onAccessEnded({ id }) {
      console.log("Told of " + id);
      if (process.env.HANG) await new Promise(() => {});
    } };`,
  );
}

describe("in a copy of this release", () => {
  let checkout;
  let script;
  let warnings;
  /** Goes back to the one build that these tests share. It is kept where git does not clean. */
  const undoChanges = () =>
    checkout.sh("git checkout -q .; git clean -qfd; rm -rf build; cp -a .git/build .");
  beforeAll(async () => {
    checkout = await copyCheckout();
    ({ script } = checkout);
    for (const add of [addOrders, addDogs, addHook]) await add(checkout);
    warnings = await checkout.sh("node app/hosts/node/checkout.js build 2>&1");
    await checkout.sh(`${GIT_USER}; git add -A; git commit -qm Modules; mv build .git`);
  });
  afterAll(() => checkout.remove());
  beforeEach(undoChanges);

  test("routes, links and tables in our own files work", async () => {
    const box = await externalSandbox();
    const server = await box.serve({}, checkout);
    const owner = await server.setUp();
    expect((await owner.get("/orders")).status).toBe(403);
    await box.sql`update "user" set roles = '{sales}'`;
    expect((await owner.get("/")).text).toContain("Orders Sell.");
    expect((await owner.post("/orders", { note: "x".repeat(100_000) })).text).toMatch(
      /Sign out.*Orders for Olive/,
    );
    expect((await server.client().get("/orders")).location).toContain("/login");
    expect((await server.client().get("/puppies/1")).text).toContain("3 litters");
    expect((await box.run(["backup", "x"], checkout)).stderr).toContain("Saving public.old_dog");
  });

  test("a mistyped pattern in the registry stops the build", async () => {
    checkout.edit(
      "app/registry.server.ts",
      after('"/admin": ["admin"],', '"/prifile": ["sales"],'),
    );
    await expect(checkout.build()).rejects.toThrow("app/registry.server.ts claims /prifile");
  });

  test("a route with no access, a renamed role and a deleted migration are each named, with a remedy", async () => {
    expect(warnings).toMatch(/no entry in access.*: \/orders, \/dogs, /);
    const box = sandbox();
    const run = (...args) => box.run(args, { script });
    await box.run(CREATE_OWNER[0], { script, ...CREATE_OWNER[1] });
    expect((await run("doctor")).stdout).toMatch(/advice access:.*\/dogs/);

    const server = await box.serve({}, { script });
    await box.embeddedSql()`update "user" set roles = '{admin,vet}'`;
    await server.stop();
    expect(await run("doctor")).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/vet \(1 person\).*gatehouse replace-role vet/),
    });
    expect(await run("replace-role", "vte")).toMatchObject(oneLine("Nobody holds"));
    expect((await run("replace-role", "vet", "sales")).stdout).toContain("Gave 1 person sales");
    expect((await run("doctor")).stdout).toMatch(/ok +roles:/);

    await checkout.sh("npm run db:generate -- dogs");
    await checkout.build();
    await run("migrate");
    await undoChanges();
    const [, folder, backup] = /move (\S+) aside, and run gatehouse restore (\S+)/.exec(
      (await run("migrate")).stderr,
    );
    await checkout.sh(`mv ${folder} ${folder}.aside`);
    expect((await run("restore", backup)).code).toBe(0);
    expect((await run("export")).stdout).toContain(`${OWNER.email},sales admin`);
  });

  test("a hook that is cut short by kill -9 is run again, and so is one for a command's change", async () => {
    const box = await externalSandbox();
    await box.run(CREATE_OWNER[0], { script, ...CREATE_OWNER[1] });
    for (const [status, ...flags] of [["active"], ["left", "--update", "--allow-many"]]) {
      writeFileSync(
        join(box.cwd, "list.csv"),
        `name,email,roles,status\nLee Ver,lee@example.com,sales,${status}`,
      );
      await box.run(["import", "list.csv", ...flags], { script });
    }
    const [{ id }] = await box.sql`select id from "user" where not is_active`;

    const first = await box.serve({ HANG: "1" }, { script });
    await until(() => first.stdout.includes(`Told of ${id}`));
    await first.stop("SIGKILL");
    const second = await box.serve({}, { script });
    await until(() => second.stdout.includes(`Told of ${id}`), "the second try", 40);
    await until(async () => (await box.sql`select from gatehouse_module_event`).count === 0);
  });
});
