import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { Client, PASSWORD } from "../support/client";
import { dump } from "../support/database";
import { linkIn } from "../support/mailbox";
import { OWNER } from "../support/process";
import { externalSandbox, sandbox } from "../support/sandbox";

const RELEASES = join(import.meta.dirname, "../support/releases");
const refusal = (text) => ({ code: 1, stderr: expect.stringContaining(text) });

const ANOTHER_MODULE = `
  create schema kennel;
  create table kennel.dog (
    id int generated always as identity primary key, mother int references kennel.dog,
    name text, shouted text generated always as (upper(name)) stored, photo bytea
  )`;

test("a backup taken while serving moves everything, other modules' tables too, to another Postgres", async () => {
  const from = sandbox();
  const owner = await (await from.serve()).setUp();
  const source = from.embeddedSql();
  await source.unsafe(ANOTHER_MODULE);
  await source`insert into kennel.dog (mother, name, photo) values (2, ${"Pup\t\\.\n\\.\n李"}, ${Buffer.from([0, 255])}), (null, null, null)`;

  let isWriting = true;
  const writing = (async () => {
    for (let count = 0; isWriting && count < 500; count++) {
      await owner.post("/admin/users/new", {
        name: "New",
        email: `new${count}@example.com`,
        roles: "sales",
        password: PASSWORD,
      });
    }
  })();
  const file = join(from.cwd, "busy.backup");
  expect((await from.run(["backup", file])).code).toBe(0);
  isWriting = false;
  await writing;
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(await from.run(["backup", file])).toMatchObject(refusal("already exists"));

  const to = await externalSandbox();
  expect(await to.run(["restore", file])).toMatchObject(refusal("kennel.dog"));
  await to.sql.unsafe(ANOTHER_MODULE);
  expect((await to.run(["restore", file])).code).toBe(0);

  const [counts] = await to.sql`
    select (select count(*) from "user") as users, (select count(*) from account) as accounts,
      (select count(*) from audit_event where kind = 'user_created') as audited`;
  expect(counts).toEqual({ users: counts.users, accounts: counts.users, audited: counts.users });
  expect(await to.sql`select * from kennel.dog order by id`).toEqual(
    await source`select * from kennel.dog order by id`,
  );
  expect((await to.sql`insert into kennel.dog default values returning id`)[0].id).toBe(3);
  await expect(to.sql`insert into kennel.dog (mother) values (99)`).rejects.toThrow("foreign key");
  await expect(to.sql`delete from audit_event`).rejects.toThrow("cannot be altered");
  await to.run(["reopen"]);
  expect((await (await to.serve()).client().signIn(OWNER.email)).status).toBe(302);
});

test("a restore is all or nothing, and only into an empty database", async () => {
  const box = await externalSandbox();
  const good = join(RELEASES, "1.0.0.backup");
  const text = gunzipSync(readFileSync(good)).toString();
  for (const [content, reason] of [
    [readFileSync(good).subarray(0, -6), "is damaged"],
    ["name,email", "is not a Gatehouse backup"],
    [gzipSync(text.replace('"version":1', '"version":99')), "newer release"],
    [gzipSync(text.replace('"migrations":[', '"migrations":[9999999999999,')), "newer release"],
  ]) {
    writeFileSync(join(box.cwd, "bad"), content);
    expect(await box.run(["restore", "bad"])).toMatchObject(refusal(reason));
    expect(
      await box.sql`select from pg_tables where schemaname in ('public', 'drizzle')`,
    ).toHaveLength(0);
  }

  expect((await box.run(["restore", good])).code).toBe(0);
  const before = await dump(box.sql);
  expect(await box.run(["restore", good])).toMatchObject(refusal("needs an empty database"));
  expect(await dump(box.sql)).toBe(before);
});

test.each(readdirSync(RELEASES).filter((name) => name.endsWith(".backup")))(
  "the backup %s restores, and its people can sign in",
  async (name) => {
    const box = sandbox();
    expect((await box.run(["restore", join(RELEASES, name), "--keep-sessions"])).code).toBe(0);
    const owner = (await box.serve()).client();
    expect((await owner.signIn(OWNER.email)).status).toBe(302);
    const { text } = await owner.get("/admin/users");
    expect(text).toMatch(
      /Ana O'Neil-Núñez ana@example.com Kennel Staff, Photographer Active Last day 1 Jan 2999/,
    );
    expect(text).toMatch(/李 li@example.com Sales Deactivated/);
    expect((await owner.get("/admin/audit")).text).toContain(
      "Olive Owner deactivated 李's account",
    );
  },
);

test("a restore ends sessions and links unless told to keep them", async () => {
  const from = await externalSandbox();
  const owner = await (await from.serve()).setUp();
  const link = linkIn((await from.run(["reset-link", OWNER.email])).stdout);
  const first = { name: "Fay", email: "fay@example.com", roles: "sales", password: OWNER.password };
  await owner.post("/admin/users/new", { ...first, mustChangePassword: "on" });
  const file = join(from.cwd, "earlier.backup");
  await from.run(["backup", file]);

  for (const isKept of [false, true]) {
    const to = await externalSandbox();
    await to.run(["restore", file, ...(isKept ? ["--keep-sessions"] : [])]);
    if (!isKept) await to.run(["reopen"]);
    owner.url = (await to.serve()).url;
    expect((await new Client(owner.url).signIn(first.email)).status).toBe(isKept ? 302 : 401);
    const copy = Object.assign(new Client(owner.url), { cookies: new Map(owner.cookies) });
    expect([await copy.isSignedIn(), (await copy.get(link)).status]).toEqual([
      isKept,
      isKept ? 200 : 400,
    ]);

    await copy.signIn(OWNER.email);
    expect((await copy.get("/admin/audit")).text).toMatch(
      /The command line restored a backup Backup made: 2/,
    );
  }
});
