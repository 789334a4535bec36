import { mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HOME } from "../support/matrix";
import { OWNER } from "../support/process";
import { CREATE_OWNER, externalSandbox, sandbox } from "../support/sandbox";
import { until } from "../support/wait";

const scrape = async (server) =>
  (await server.client().get("/metrics", { authorization: "Bearer a-long-scraper-token" })).body;

test("the embedded database backs itself up once a day, and keeps the last few", async () => {
  const box = sandbox({ METRICS_TOKEN: "a-long-scraper-token", BACKUP_KEEP: "3" });
  const folder = join(box.dataDir, "backups");
  await box.run(...CREATE_OWNER);
  mkdirSync(folder);
  const old = [1, 2, 3, 4].map((day) => `daily-2020-01-0${day}T000000000Z.backup`);
  for (const [at, name] of ["by-hand.backup", `${old[0]}.1.part`, ...old].entries()) {
    writeFileSync(join(folder, name), "a backup");
    utimesSync(join(folder, name), at, at);
  }

  const first = await box.serve();
  await until(() => first.stdout.includes("Backup made"));
  const kept = readdirSync(folder).sort();
  expect(kept).toEqual(["by-hand.backup", old[2], old[3], expect.stringMatching(/^daily-/)]);
  await first.stop();

  expect(await scrape(await box.serve())).toMatch(
    /auth_backup_failing 0.*auth_backup_age_seconds \d/s,
  );
  expect(readdirSync(folder).sort()).toEqual(kept);
  const other = await externalSandbox();
  await other.run(["restore", join(folder, kept[3])]);
  expect(await other.sql`select email from "user"`).toEqual([{ email: OWNER.email }]);
});

test("an empty database is not backed up, and admins are told when backups fail", async () => {
  const box = sandbox({ METRICS_TOKEN: "a-long-scraper-token", BACKUP_DIR: "taken/backups" });
  const first = await box.serve();
  const owner = await first.setUp();
  await first.stop();
  expect(readdirSync(box.cwd)).toEqual([".data"]);

  writeFileSync(join(box.cwd, "taken"), "");
  const second = await box.serve({ PORT: first.port });
  await expect.poll(async () => (await owner.get(HOME)).text).toContain("Backups are failing");
  expect(await scrape(second)).toContain("auth_backup_failing 1");
  expect(await box.run(["doctor"])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^broken backup: .*BACKUP_DIR/m),
  });
});

test("a backup that fails in a folder that looks fine is broken on Home, System and doctor, until one works", async () => {
  const box = sandbox();
  const first = await box.serve();
  const owner = await first.setUp();
  await first.stop();
  // The folder is listed before each backup, and an unfinished one that is a folder cannot be removed.
  const obstacle = join(box.dataDir, "backups/daily-2020-01-01T000000000Z.backup.1.part");
  mkdirSync(obstacle, { recursive: true });
  utimesSync(obstacle, 1, 1);
  const second = await box.serve({ PORT: first.port });
  await expect.poll(async () => (await owner.get(HOME)).text).toContain("Backups are failing");
  for (const path of [HOME, "/admin/system"])
    expect((await owner.get(path)).text).toMatch(/Last backup Broken The try on .* failed/);
  await second.stop();
  expect((await box.run(["doctor"])).stdout).toMatch(/^broken backup: +The try on .* failed/m);

  rmSync(obstacle, { recursive: true });
  await box.serve({ PORT: first.port });
  await expect
    .poll(async () => (await owner.get(HOME)).text)
    .toMatch(/Last backup Could be better The last is from/);
});

test("a migration that fails at every start costs no earlier backup, and fills no disk", async () => {
  const box = sandbox({ BACKUP_KEEP: "2" });
  const folder = join(box.dataDir, "backups");
  await box.run(...CREATE_OWNER);
  await box.serve();
  await box.embeddedSql()`delete from gatehouse_migration where id > (select min(id) from gatehouse_migration)`;
  const old = [1, 2].map((day) => `before-migration-2020-01-0${day}T000000000Z.backup`);
  mkdirSync(folder, { recursive: true });
  for (const name of old) writeFileSync(join(folder, name), "");
  for (let start = 0; start < 3; start++)
    expect((await box.run(["migrate"])).stderr).toContain("already exists");
  expect(
    readdirSync(folder)
      .filter((name) => name.startsWith("before"))
      .sort(),
  ).toEqual([...old, expect.any(String)]);
});
