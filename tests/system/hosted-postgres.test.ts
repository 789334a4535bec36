import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database";
import { OWNER, SECRET } from "../support/process";
import { CREATE_OWNER, externalSandbox, oneLine, sandbox } from "../support/sandbox";

const THEIR_JOURNAL = `create schema drizzle;
  create table drizzle.__drizzle_migrations (id serial primary key, hash text not null, created_at bigint);
  insert into drizzle.__drizzle_migrations (hash, created_at) values ('theirs', 1700000000000);`;

/** As a provider hands one out: a database with other things in it, and a user who is no superuser. */
async function hosted(setUp, query = "") {
  const role = `u${randomUUID().slice(0, 8)}`;
  const { sql, url, drop } = await createDatabase();
  onTestFinished(async () => {
    await sql.unsafe(`drop owned by ${role} cascade; drop role ${role}`);
    await drop();
  });
  const name = new URL(url).pathname.slice(1);
  await sql.unsafe(`create role ${role} login password 'pw';
    grant create on database ${name} to ${role}; grant create on schema public to ${role};
    ${setUp.replaceAll("$role", role).replaceAll("$db", name)}`);
  const { host } = new URL(url);
  const DATABASE_URL = `postgres://${role}:pw@${host}/${name}?${query}`;
  return { ...sandbox({ DATABASE_URL, AUTH_SECRET: SECRET }), sql, DATABASE_URL };
}

async function expectToWork(box, env) {
  const owner = await (await box.serve(env)).setUp();
  const person = {
    name: "Ann",
    email: "ann@example.com",
    roles: "sales",
    accessEndsOn: "2999-03-04",
  };
  expect((await owner.submit("/admin/users/new", person)).field("accessEndsOn")).toBe("2999-03-04");
  expect((await owner.get("/admin/users?search=ann")).text).toContain("ann@example.com");
  expect((await owner.get("/readyz")).status).toBe(200);
}

test("it works beside another app's journal, a schema of its user's name, and odd settings", async () => {
  const box = await hosted(
    `${THEIR_JOURNAL} grant usage on schema drizzle to $role; grant all on drizzle.__drizzle_migrations to $role;
    create schema extensions; create extension pg_trgm schema extensions; grant usage on schema extensions to $role;
    create schema authorization $role; create table $role.session (theirs int);
    alter database $db set datestyle = 'SQL, DMY'; alter database $db set timezone = 'Asia/Kolkata';`,
    "schema=public&connection_limit=5&supa=base-pooler.x",
  );
  await expectToWork(box);
  expect(await box.sql`select hash from drizzle.__drizzle_migrations`).toEqual([
    { hash: "theirs" },
  ]);
});

test("it works with ?pgbouncer=true, the host in the query, and a journal that it may not read", async () => {
  const box = await hosted(THEIR_JOURNAL);
  const { username, hostname, port, pathname } = new URL(box.DATABASE_URL);
  const DATABASE_URL = `postgresql://${username}:pw@${pathname}?host=${hostname}&port=${port}&pgbouncer=true`;
  await expectToWork(box, { DATABASE_URL });
});

test.each([
  ["create table public.session (theirs int)", "", "already exists.*a database of its own"],
  ["revoke create on schema public from $role, public", "", "permission denied.*Grant this user"],
  ["revoke create on database $db from $role", "", "pg_trgm.*CREATE EXTENSION"],
  ["", "colour=blue", "colour.*Remove that option"],
  ["", "sslrootcert=/no/such.pem", "DATABASE_URL cannot be used.*such.pem"],
  ["alter database $db set default_transaction_read_only = on", "", "read-only.*takes writes"],
])("after %j, with ?%s, one line has the cause and the remedy", async (setUp, query, line) => {
  const box = await hosted(setUp, query);
  expect(await box.run(["migrate"])).toMatchObject(oneLine(line));
});

test("a backup takes our tables from among a provider's, and says what it left", async () => {
  const provider = `create schema vault; create table vault.secret (id serial); insert into vault.secret default values;
    create schema storage; create table storage.bucket (id serial); insert into storage.bucket default values;
    create table storage.object (bucket int); grant usage on schema storage to $role;
    grant select on all tables in schema storage to $role; create table public.theirs (id int);`;
  const from = await hosted(provider);
  await from.run(...CREATE_OWNER);
  const [ours, all] = [join(from.cwd, "ours"), join(from.cwd, "all")];
  expect(await from.run(["backup", ours])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(
      /Left out.*: public.theirs, storage.bucket, storage.object, vault.secret\./,
    ),
  });
  await from.run(["backup", all, "--all"]);

  const [beside, bare] = [await hosted(provider), await externalSandbox()];
  expect((await beside.run(["restore", ours])).code).toBe(0);
  expect(await beside.sql`select from storage.bucket`).toHaveLength(1);
  expect(await bare.run(["restore", all])).toMatchObject(oneLine("storage.bucket.*--skip-unknown"));
  expect((await bare.run(["restore", all, "--skip-unknown"])).stderr).toContain(
    "Left out storage.bucket",
  );
  for (const { sql } of [beside, bare]) {
    expect(await sql`select email from public.user`).toEqual([{ email: OWNER.email }]);
  }
});

test("a database that turns read-only is a 503, and service returns when it takes writes again", async () => {
  const box = await hosted("");
  const server = await box.serve();
  const owner = await server.setUp();
  const { username } = new URL(box.DATABASE_URL);
  const statuses = async () =>
    [(await server.client().signIn(OWNER.email)).status, (await owner.get("/readyz")).body].join();

  await box.sql.unsafe(`alter role ${username} set default_transaction_read_only = on`);
  await box.sql`select pg_terminate_backend(pid) from pg_stat_activity where usename = ${username}`;
  await expect.poll(statuses).toBe("503,database is read-only\n");

  // Connections that are open keep the setting, as they would keep to the old server.
  await box.sql.unsafe(`alter role ${username} reset default_transaction_read_only`);
  await expect.poll(statuses).toBe("302,ok\n");
});
