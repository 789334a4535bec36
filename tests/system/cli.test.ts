import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { linkIn, startMailbox } from "../support/mailbox";
import { OWNER } from "../support/process";
import { externalSandbox, sandbox } from "../support/sandbox";

const CREATE_OWNER = ["create-admin", "--name", OWNER.name, "--email", OWNER.email];

test("help names every command, and a misuse exits with 2", async () => {
  const box = sandbox();
  const help = await box.run(["--help"]);
  expect(help.code).toBe(0);
  expect(help.stdout).toMatch(
    /serve.*migrate.*create-admin.*reset-link.*import.*export.*backup.*restore/s,
  );
  expect((await box.run(["serv"])).code).toBe(2);
  expect((await box.run([...CREATE_OWNER, "--password", PASSWORD])).code).toBe(2);
});

test("in the wrong folder, a command says so and creates nothing", async () => {
  const box = sandbox();
  for (const args of [["export"], ["reset-link", OWNER.email], ["backup", "file"]]) {
    expect(await box.run(args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("no Gatehouse data"),
    });
  }
  expect((await box.run(["import", "nope.csv"])).stderr).toBe(
    "gatehouse: There is no file at nope.csv.\n",
  );
  expect(readdirSync(box.cwd)).toEqual([]);
});

test("create-admin and reset-link get an owner back in, whether or not the server is running", async () => {
  const box = sandbox();
  expect(await box.run(CREATE_OWNER, { input: "password\n" })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("too common"),
  });
  expect((await box.run(CREATE_OWNER, { input: `${PASSWORD}\n` })).code).toBe(0);
  expect(() => box.postgresPid()).toThrow("ENOENT");

  const server = await box.serve();
  const owner = server.client();
  expect((await owner.signIn(OWNER.email)).status).toBe(302);
  await box.embeddedSql()`update "user" set is_active = false, roles = '{sales}'`;
  expect(await box.run(["reset-link", OWNER.email])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--make-admin"),
  });

  const { stdout } = await box.run(["reset-link", OWNER.email.toUpperCase(), "--make-admin"]);
  await owner.post(linkIn(stdout), { password: NEW_PASSWORD });
  await owner.signIn(OWNER.email, NEW_PASSWORD);
  expect((await owner.get("/admin/users")).status).toBe(200);
});

test("import previews, refuses a bad file whole, invites, and export gives the rows back", async () => {
  const mailbox = await startMailbox();
  onTestFinished(mailbox.close);
  const box = await externalSandbox({ SMTP_URL: mailbox.url });
  const file =
    "Full Name;E-mail;Role;Last day\nAna Núñez;ana@example.com;Kennel Staff, Sales;25.03.2031\n";
  writeFileSync(join(box.cwd, "good.csv"), file);
  writeFileSync(join(box.cwd, "bad.csv"), `${file}Bob;bob;sales;\n`);

  expect((await box.run(["import", "good.csv", "--dry-run"])).stdout).toBe(
    "line 2: create: Ana Núñez | ana@example.com | sales kennel_staff | - | 2031-03-25\nDry run: would create 1 and skip 0.\n",
  );
  expect(await box.run(["import", "bad.csv"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("line 3: error: Enter an email"),
  });
  expect(await box.sql`select from "user"`).toHaveLength(0);

  expect((await box.run(["import", "good.csv", "--invite"])).stdout).toContain("Created 1");
  expect(mailbox.to("ana@example.com")).toHaveLength(1);
  expect((await box.run(["export", "--role", "sales"])).stdout).toBe(
    "\ufeffname,email,roles,phone,access_ends_on,status,staff_number,language\r\nAna Núñez,ana@example.com,sales kennel_staff,,2031-03-25,invited,,\r\n",
  );
});

test("import takes its columns, a default role and statuses from flags, and names leavers and admins", async () => {
  const box = await externalSandbox();
  const rows = [
    "Who,Email,Role,Status",
    "Ida,ida@example.com,Walker,Away",
    "Al,al@example.com,Sales Admin,",
    "Max,,,Left",
  ];
  writeFileSync(join(box.cwd, "list.csv"), rows.join("\n"));
  expect((await box.run(["import", "list.csv"])).stderr).toMatch(/no column for name.*--column/);
  expect((await box.run(["import", "list.csv", "--column", "nom=Who"])).code).toBe(2);
  const flags = [
    "--column",
    "name=Who",
    "--default-role",
    "photographer",
    "--status",
    "Away=active",
    "--dry-run",
  ];
  const { stdout, stderr } = await box.run(["import", "list.csv", ...flags]);
  expect(stdout).toMatch(
    /create: Ida .* photographer .*\nline 3: create: Al .*\nline 4: skip: Max .*Status is "Left"/,
  );
  expect(stderr).not.toContain("will be an admin");
  writeFileSync(join(box.cwd, "list.csv"), rows.join("\n").replace("Walker", "Photographer"));
  expect((await box.run(["import", "list.csv", ...flags])).stderr).toContain(
    "Al (al@example.com) will be an admin.",
  );
});

test("seed gives each role an ordinary account, once", async () => {
  const box = await externalSandbox();
  const lines = (await box.run(["seed"])).stdout.trim().split("\n");
  expect(await box.run(["seed"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("has users already"),
  });
  const server = await box.serve();
  const signedIn = [];
  for (const [role, email, password] of lines.map((line) => line.split(/ +/))) {
    const client = server.client();
    await client.signIn(email, password);
    expect((await client.get("/auth/check")).json()).toMatchObject({
      roles: [role],
      email: expect.stringMatching(/\.invalid$/),
    });
    signedIn.push(role);
  }
  expect(signedIn).toEqual(["sales", "kennel_staff", "photographer", "admin"]);
});
