import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dailyBackups, lastBackupAt } from "~/hosts/node/backup/automatic";
import { ownApp } from "../support/app";
import { PASSWORD } from "../support/client";
import { OWNER } from "../support/process";
import { CREATE_OWNER, externalSandbox, oneLine, sandbox } from "../support/sandbox";
import { hasContainers, without } from "./tools";

const APP_URL = "https://staff.example.com";

test("with https, a proxy on loopback is trusted, and any other must be named", async () => {
  const box = await externalSandbox({ APP_URL });
  expect(await box.run([], { env: { HOST: "0.0.0.0" } })).toMatchObject(oneLine("TRUST_PROXY=1"));
  for (const [env, address] of [
    [{}, /^203\.0\.113\.9$/],
    [{ TRUST_PROXY: "0" }, /^127\./],
  ]) {
    const server = await box.serve(env);
    const headers = { "x-forwarded-for": "203.0.113.9", origin: APP_URL };
    await server.client().signIn("nobody@example.com", "wrong", headers);
    await server.stop();
    expect(/"ip_address":"([^"]+)".*Login failed/.exec(server.stdout)[1]).toMatch(address);
  }
});

test.runIf(hasContainers)(
  "a real install does not start its database in memory, unless told to",
  async () => {
    const box = sandbox();
    const inMemory = (env) =>
      box.run(["migrate"], { env, via: [...without(box.cwd), "env", "-C", box.cwd] });
    expect(await inMemory({ APP_URL })).toMatchObject(
      oneLine("would lose every account.*DATA_DIR=/"),
    );
    expect((await inMemory({ APP_URL, DATA_DIR: ".data" })).code).toBe(0);
    expect((await inMemory({})).code).toBe(0);
  },
);

test("after a restore nobody gets in until reopen, which first deactivates leavers", async () => {
  const [from, to] = [await externalSandbox(), await externalSandbox()];
  const leaver = { name: "Lou Leaver", email: "lou@example.com" };
  await from.run(...CREATE_OWNER);
  await from.run(["create-admin", "--name", leaver.name, "--email", leaver.email], {
    input: PASSWORD,
  });
  const file = join(from.cwd, "backup");
  await from.run(["backup", file]);
  expect((await to.run(["restore", file])).stdout).toMatch(
    /passwords and roles of that day:\n {2}Lou Leaver <lou@example.com>: admin\n {2}Olive.*gatehouse reopen/s,
  );

  const visitor = (await to.serve()).client();
  for (const page of [
    await visitor.get("/login"),
    await visitor.signIn(OWNER.email),
    await visitor.post("/forgot-password", { email: OWNER.email }),
  ])
    expect(page.text).toContain("Sign-in is closed, because a backup has been restored");
  expect(await to.run(["reopen", "--deactivate", "typo@example.com"])).toMatchObject(
    oneLine("nothing was changed"),
  );
  expect((await visitor.signIn(leaver.email)).status).toBe(403);

  expect((await to.run(["reopen", "--deactivate", leaver.email])).stdout).toContain("open again");
  expect((await visitor.signIn(leaver.email)).text).toContain("deactivated");
  expect((await visitor.signIn(OWNER.email)).status).toBe(302);
});

test("a BACKUP_DIR that has vanished is a failed backup, and an empty file is none", async () => {
  const [app, { cwd }] = [await ownApp(), sandbox()];
  await app.addUser();
  const settings = { DATA_DIR: cwd, BACKUP_DIR: join(cwd, "share/backups"), BACKUP_KEEP: 7 };
  async function backUp() {
    const backups = dailyBackups(settings, app.connections.patient);
    await app.asSystem(backups.runIfDue);
    return backups.status().problem;
  }
  mkdirSync(settings.BACKUP_DIR, { recursive: true });
  writeFileSync(join(settings.BACKUP_DIR, "daily-2031-03-25T020000000Z.backup"), "");
  expect(lastBackupAt(settings)).toBeUndefined();
  expect([await backUp(), readdirSync(settings.BACKUP_DIR).length]).toEqual([undefined, 2]);

  rmSync(join(cwd, "share"), { recursive: true });
  expect(await backUp()).toContain("is not where the last backup was made");
  expect(existsSync(join(cwd, "share"))).toBe(false);
});

test.each([
  [
    "APP_COLOR=#1f6b4f\nAUTH_SECRET=short#and-then-the-rest-of-a-long-secret",
    /AUTH_SECRET must be.*# in it needs quotes/,
  ],
  ["\ufeffnot a setting\r\nPORT=x\r\n", /PORT must be/],
  [Buffer.from("\ufeffPORT=x\r\n", "utf16le"), /PORT must be/],
])("a bad value in the .env file %j is named", async (content, message) => {
  const box = sandbox();
  writeFileSync(join(box.cwd, ".env"), content);
  expect((await box.run(["migrate"])).stderr).toMatch(message);
});
