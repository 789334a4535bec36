import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateIdentity, identityToRecipient } from "age-encryption";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { NEW_PASSWORD } from "../support/client";
import { startMailbox } from "../support/mailbox";
import { OWNER, tempFolder } from "../support/process";
import { CREATE_OWNER, externalSandbox, oneLine, sandbox } from "../support/sandbox";
import { withFixtureModules } from "./shared-builds";
import { CONDA_POSTGRES, installWhatDiffers, sh } from "./tools";

/** The first and the last. `backup-format.test.ts` and `backup.test.ts` open a backup of each release. */
const RELEASES = [
  ["1.0.0", "c0f98c0"],
  ["1.4.0", "32a4c29"],
].map(([version, commit]) => {
  const checkout = tempFolder();
  return { version, commit, checkout, old: { script: join(checkout, "app/hosts/node/bin.js") } };
});

beforeAll(async () => {
  await Promise.all(
    RELEASES.map(async ({ commit, checkout }) => {
      await sh(
        `git archive ${commit} | tar -x -C ${checkout}; cp -al node_modules ${checkout} || true`,
      );
      await installWhatDiffers(checkout);
      await sh("node app/hosts/node/checkout.js build", checkout);
    }),
  );
}, 900_000);
afterAll(() => {
  for (const { checkout } of RELEASES) rmSync(checkout, { recursive: true });
});

describe.each(RELEASES)("from $version", ({ version, old }) => {
  /** The old release in use: a session, and an invitation and a reset link that are not spent. */
  async function inUse() {
    const mailbox = await startMailbox();
    onTestFinished(mailbox.close);
    const box = sandbox({ SMTP_URL: mailbox.url });
    const server = await box.serve({}, old);
    const owner = await server.setUp();
    await owner.post("/admin/users/new", {
      name: "Inés",
      email: "ines@example.com",
      roles: "sales",
    });
    await owner.post("/forgot-password", { email: OWNER.email });
    const links = [await mailbox.link("ines@example.com"), await mailbox.link(OWNER.email)];
    return { box, server, owner, links };
  }

  async function expectWhole(box, { server, owner, links }, settings) {
    const upgraded = await box.serve({ PORT: server.port, ...settings });
    expect((await owner.get("/admin/audit")).text).toContain("Olive Owner added Inés");
    for (const link of links) {
      expect((await upgraded.client().post(link, { password: NEW_PASSWORD })).status).toBe(302);
    }
    expect((await upgraded.client().signIn("ines@example.com", NEW_PASSWORD)).location).toBe("/");
    return upgraded;
  }

  // The Postgres of 1.0.0 holds no lock, so it must have stopped.
  test.each(["stopped", ...(version > "1.0.0" ? ["killed"] : []), "killed with its Postgres"])(
    "the data folder of a server that was %s opens whole",
    async (how) => {
      const use = await inUse();
      const { box, server } = use;
      const postgres = box.postgresPid();
      await server.stop(how === "stopped" ? "SIGTERM" : "SIGKILL");
      if (how.endsWith("Postgres")) process.kill(postgres, "SIGKILL");
      await (await expectWhole(box, use)).stop();
      if (how !== "stopped") return;
      expect(await box.run(["migrate"], old)).toMatchObject(oneLine("newer release"));

      // The way back: the old release restores the backup that was taken before the migration.
      const name = readdirSync(join(box.dataDir, "backups")).find((each) =>
        each.startsWith("before-migration-"),
      );
      const back = sandbox();
      expect((await back.run(["restore", join(box.dataDir, "backups", name)], old)).code).toBe(0);
      expect((await back.run(["export"], old)).stdout).toContain("ines@example.com");
    },
  );

  test("its backups open whole with its secret, and its data folder with conda-forge's Postgres", async () => {
    const use = await inUse();
    const [plain, encrypted, key] = ["old.backup", "old.age", "key"].map((name) =>
      join(use.box.cwd, name),
    );
    const restores = [[plain]];
    await use.box.run(["backup", plain], old);
    if (version >= "1.2.0") {
      const identity = await generateIdentity();
      writeFileSync(key, identity);
      const env = { BACKUP_RECIPIENT: await identityToRecipient(identity) };
      await use.box.run(["backup", encrypted], { ...old, env });
      restores.push([encrypted, "--identity", key]);
    }
    await use.server.stop();

    for (const args of restores) {
      const to = sandbox();
      expect((await to.run(["restore", ...args, "--keep-sessions"])).code, args[0]).toBe(0);
      await sh(`cp ${use.box.dataDir}/auth-secret ${to.dataDir}`);
      await (await expectWhole(to, use)).stop();
    }

    // From 1.3.0 on, a data folder is of whatever version the machine has.
    if (!CONDA_POSTGRES || version >= "1.3.0") return;
    const upgraded = await expectWhole(use.box, use, { POSTGRES_BIN_DIR: CONDA_POSTGRES });
    expect(upgraded.stdout).toContain("conda-forge's Postgres 18");
  });

  test("nothing is migrated if the backup before it fails", async () => {
    const box = sandbox();
    await box.run(CREATE_OWNER[0], { ...CREATE_OWNER[1], ...old });
    writeFileSync(join(box.dataDir, "backups"), "");
    expect(await box.run(["migrate"])).toMatchObject(oneLine("Nothing was migrated"));
    expect((await box.run(["migrate"], old)).stdout).toContain("up to date");
  });
});

test("a module written to the docs of 1.4.0 runs unchanged", async () => {
  const box = await externalSandbox();
  const owner = await (await box.serve({}, await withFixtureModules())).setUp();
  await owner.post("/old", { name: "Bella" });
  const [{ id }] = await box.sql`select id from old_item`;
  await owner.edit(`/old/${id}`, { name: "Rex" });
  expect((await owner.get(`/old?item=${id}`)).text).toMatch(/History of Rex.*item added: Bella/);
});
