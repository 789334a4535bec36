import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateIdentity, identityToRecipient } from "age-encryption";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { NEW_PASSWORD } from "../support/client";
import { dump } from "../support/database";
import { startMailbox } from "../support/mailbox";
import { OWNER, tempFolder } from "../support/process";
import { CREATE_OWNER, oneLine, sandbox } from "../support/sandbox";
import { until } from "../support/wait";
import {
  CONDA_POSTGRES,
  CONTAINER,
  copyCheckout,
  hasContainers,
  installWhatDiffers,
  sh,
} from "./tools";

const RELEASES = [
  ["1.0.0", "c0f98c0"],
  ["1.1.0", "a812c38"],
  ["1.2.0", "b55ba5b"],
  ["1.3.0", "f6dd4ba"],
].map(([version, commit]) => {
  const checkout = tempFolder();
  return { version, commit, checkout, old: { script: join(checkout, "app/hosts/node/bin.js") } };
});

beforeAll(async () => {
  for (const { commit, checkout } of RELEASES) {
    await sh(`git archive ${commit} | tar -x -C ${checkout}`);
    await sh(`cp -al node_modules ${checkout} || true`);
    await installWhatDiffers(checkout);
    await sh("node app/hosts/node/checkout.js build", checkout);
  }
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

  test.each(["stopped", "killed", "killed with its Postgres"])(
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

  test.runIf(hasContainers && version === "1.0.0")(
    "a running Postgres that holds no lock is joined or left alone",
    async () => {
      const { box, owner } = await inUse();
      const sql = box.embeddedSql();
      await until(async () => (await sql`select from outbox where status = 'queued'`).count === 0);
      const [pid, before] = [box.postgresPid(), await dump(sql)];
      expect((await box.run(["backup", "x"], { via: CONTAINER })).code).toBe(0);
      expect(await box.run(["backup", "y"], { via: [...CONTAINER, "--net"] })).toMatchObject(
        oneLine("may be in use"),
      );

      const copy = sandbox();
      await sh(`cp -a ${box.dataDir} ${copy.cwd}`);
      expect((await copy.run(["migrate"])).stdout).toContain("Applied");
      expect([box.postgresPid(), await dump(sql), await owner.isSignedIn()]).toEqual([
        pid,
        before,
        true,
      ]);
    },
  );
});

test("a module that each release made works unchanged, with its data", async () => {
  const current = await copyCheckout();
  onTestFinished(current.remove);
  const uses = [];
  // The first release had no modules.
  for (const [at, { checkout, old }] of RELEASES.slice(1).entries()) {
    const [path, box] = [`/dogs${at}`, sandbox()];
    await sh(`npm run new-module -- dogs${at} && node app/hosts/node/checkout.js build`, checkout);
    const before = await box.serve({}, old);
    const owner = await before.setUp();
    await owner.post(path, { name: "Bella" });
    uses.push({ path, box, owner, leftOpen: (await owner.get(path)).hidden() });
    await before.stop();
    await current.sh(`cp -r ${checkout}/app/modules app/`);
  }

  await current.sh("npm run typecheck");
  await current.build();
  for (const { path, box, owner, leftOpen } of uses) {
    owner.url = (await box.serve({}, { script: current.script })).url;
    expect((await owner.submit(path, { ...leftOpen, name: "Rex" })).text).toMatch(/Rex.*Bella/);
  }
});
