import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { checkClock } from "~/operations/checks/database";
import { dump } from "../support/database";
import { CREATE_OWNER, externalSandbox, sandbox } from "../support/sandbox";
import { scriptedSmtp } from "../support/scripted-smtp";

const verdicts = ({ code, stdout }) => ({
  code,
  ...Object.fromEntries(
    [...stdout.matchAll(/^(\w+) +(\w+):/gm)].map(([, verdict, subject]) => [subject, verdict]),
  ),
});

test("in an empty folder there is only advice, and nothing is made", async () => {
  const box = sandbox();
  expect(verdicts(await box.run(["doctor"]))).toMatchObject({
    code: 0,
    settings: "ok",
    database: "advice",
    mail: "advice",
    https: "advice",
  });
  expect(readdirSync(box.cwd)).toEqual([]);
  expect(verdicts(await box.run(["doctor"], { env: { PORT: "x" } }))).toEqual({
    code: 1,
    settings: "broken",
  });
});

test("it checks each part of an install, sends a message when asked, and changes nothing", async () => {
  const smtp = await scriptedSmtp();
  const box = await externalSandbox({ SMTP_URL: smtp.url, APP_URL: "https://staff.example.com" });
  expect(verdicts(await box.run(["doctor"]))).toMatchObject({ code: 0, migrations: "advice" });
  expect(await dump(box.sql)).toBe("");

  await box.run(...CREATE_OWNER);
  const before = await dump(box.sql);
  expect(verdicts(await box.run(["doctor", "--mail-to", "me@example.com"]))).toMatchObject({
    code: 0,
    settings: "ok",
    database: "ok",
    migrations: "ok",
    clock: "ok",
    admins: "advice",
    backup: "advice",
    mail: "ok",
    https: "ok",
    proxy: "ok",
  });
  expect([smtp.received, await dump(box.sql)]).toEqual([["me@example.com"], before]);

  smtp.reply = (step) => (step === "AUTH" ? "535 Bad credentials" : undefined);
  await box.sql`update "user" set is_active = false`;
  const result = await box.run(["doctor"]);
  expect(verdicts(result)).toMatchObject({ code: 1, mail: "broken", admins: "broken" });
  expect(result.stdout).not.toContain("secret");
  const env = { DATABASE_URL: "postgres://me@127.0.0.1:1/none", SMTP_URL: "" };
  expect(verdicts(await box.run(["doctor"], { env }))).toMatchObject({
    code: 1,
    database: "broken",
    https: "ok",
  });
});

test("it says that a login was not tried, and that a plugin's key cannot be used", async () => {
  const smtp = await scriptedSmtp((step) => (step === "EHLO" ? "250 hello" : undefined));
  const BACKUP_RECIPIENT = `age1yubikey1${"q".repeat(59)}`;
  const { stdout } = await sandbox({ SMTP_URL: smtp.url, BACKUP_RECIPIENT }).run(["doctor"]);
  expect(stdout).toMatch(/advice mail: .*offers no login/);
  expect(stdout).toMatch(/broken backup: .*plugin keys are not supported/);
  smtp.reply = () => {};
  expect((await sandbox({ SMTP_URL: smtp.url }).run(["doctor"])).stdout).toContain(
    "accepts the login",
  );
});

test.each([
  [20, "advice"],
  [-600, "broken"],
])("a database %i seconds from our clock is: %s", async (seconds, verdict) => {
  expect(await checkClock(async () => [{ now: Date.now() / 1000 + seconds }])).toMatchObject({
    verdict,
  });
});
