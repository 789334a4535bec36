import { readdirSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { eraseUser, updateUser } from "~/auth.server";
import { sweep } from "~/operations/housekeeping";
import { MIGRATIONS_BY_OWNER } from "~db/histories";
import { applyMigrations } from "~db/migrate";
import { ownApp, script, sharedApp } from "../support/app";
import { createDatabase } from "../support/database";
import { tempFolder } from "../support/process";

const app = sharedApp();

test.each([
  ["/test-stock/7", 403],
  ["/test-stock/7/notes", 403],
  ["/test-stock/open", 200],
  ["/test-stockists", 200],
])("below a path that is for sales, %s gives kennel staff %i", async (path, status) => {
  script({});
  const [sales, kennel] = [await app.signedIn("sales"), await app.signedIn("kennel_staff")];
  expect([(await sales.get(path)).status, (await kennel.get(path)).status]).toEqual([200, status]);
});

test("the Access page says where an inherited entry comes from", async () => {
  const { text } = await (await app.signedIn("admin")).get("/admin/access");
  expect(text).toContain("/test-stock/:id Its access comes from /test-stock view");
});

test.each(["roles=sales", "role=kennel_staff&Role=sales", "role[]=sales", "sales"])(
  "/auth/check?%s lets nobody in",
  async (query) => {
    const kennel = await app.signedIn("kennel_staff");
    for (const path of ["/auth/check", "/auth/check/"])
      expect((await kennel.get(`${path}?${query}`)).status).toBe(400);
  },
);

test.each([
  [{}, 403],
  [{ ADMIN_CONFIRM_SECONDS: "off" }, 302],
])(
  "with %j, an admin's unattended browser gets %i for a temporary password",
  async (settings, status) => {
    const own = await ownApp(settings);
    const [admin, { id }] = [await own.signedIn("admin"), await own.addUser()];
    await own.sql`update session set created_at = now() - interval '601 seconds'`;
    expect((await admin.post(`/admin/users/${id}/temporary-password`)).status).toBe(status);
  },
);

test("mail that was saved as a file goes with an erasure, and after 30 days", async () => {
  const DATA_DIR = tempFolder();
  onTestFinished(() => rmSync(DATA_DIR, { recursive: true }));
  const own = await ownApp({ DATA_DIR, SMTP_URL: "" });
  const files = () => readdirSync(join(DATA_DIR, "mail"));
  const { id } = await own.addUser({ name: "Cher", password: undefined });
  await own.addUser({ password: undefined });
  await own.outboxSettled();
  await own.asSystem(() =>
    updateUser(id, { accessEndsOn: "2020-01-01" }).then(() => eraseUser(id)),
  );
  expect(files()).toHaveLength(1);
  for (const [days, left] of [
    [29, 1],
    [31, 0],
  ]) {
    const then = new Date(Date.now() - days * 86_400_000);
    utimesSync(join(DATA_DIR, "mail", files()[0]), then, then);
    await own.asSystem(sweep);
    expect(files()).toHaveLength(left);
  }
});

test.each([0, 18])(
  "migrating from %i takes a provider's default grants off our tables alone",
  async (count) => {
    const { sql, drop } = await createDatabase();
    onTestFinished(drop);
    const role = `anon_${count}_${process.pid}`;
    const mayRead = async (table) =>
      (await sql`select has_table_privilege(${role}, ${table}, 'select') as may`)[0].may;
    await sql.unsafe(`create role ${role}; alter default privileges in schema public grant all on tables to ${role};
    create table theirs ()`);
    const earlier = MIGRATIONS_BY_OWNER.get("gatehouse")
      .slice(0, count)
      .map(({ id }) => id);
    await sql.begin((tx) => applyMigrations(tx, { gatehouse: earlier }));
    await sql.unsafe(`grant all on all tables in schema public to ${role}`);
    await sql.begin((tx) => applyMigrations(tx));
    expect([await mayRead("account"), await mayRead('"user"'), await mayRead("theirs")]).toEqual([
      false,
      false,
      true,
    ]);

    await sql.unsafe(`grant select on "user" to ${role}`);
    await sql.begin((tx) => applyMigrations(tx));
    expect(await mayRead('"user"')).toBe(true);
  },
);
