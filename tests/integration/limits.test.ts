// Each limit in docs/security.md that no other file tests: just below it, and far past it.

import { sql } from "drizzle-orm";
import { beforeAll, describe, expect, test } from "vitest";
import { z } from "zod";
import * as auth from "~/auth.server";
import { deliverModuleEvents } from "~/operations/module-events";
import { db, transaction } from "~/platform/database";
import { ownApp, sharedApp } from "../support/app";
import { litter } from "../support/module/litter";
import { until } from "../support/wait";

const app = sharedApp();
let admin;
beforeAll(async () => {
  admin = await app.signedIn("admin", "sales");
});

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const kept = async (kind) =>
  (await app.sql`select from gatehouse_stash where key like ${`${kind}/%`}`).count;

describe("a form", () => {
  const post = (schema, fields) => {
    Object.assign(litter, { schema, defaults: {}, save: () => {} });
    return admin.post("/test-litter", fields);
  };

  test.each([
    [10_000, 302],
    [20_000, 400],
  ])("with %i fields gets %i", async (count, status) => {
    expect((await post(z.object({}), { a: times(count, () => "") })).status).toBe(status);
  });

  test.each([
    [10_000, 200],
    [30_000, 400],
  ])("with %i multipart fields gets %i", async (count, status) => {
    const fields = Object.fromEntries(times(count - 1, (at) => [`a${at}`, ""]));
    const list = "name,email,roles\nAl,al@example.com,sales";
    expect((await admin.upload("/admin/users/import", list, fields)).status).toBe(status);
  });

  test.each([
    [1810, 302],
    [3000, 400],
  ])("with %i ticks in its rows gets %i", async (ticks, status) => {
    const schema = z.object({ r: z.array(z.object({ t: z.array(z.string()) })) });
    const rows = times(ticks / 10, (at) => [`r[${at}].t`, times(10, String)]);
    expect((await post(schema, Object.fromEntries(rows))).status).toBe(status);
  });

  test.each([
    [10, 302],
    [200, 400],
  ])("nested %i deep gets %i", async (depth, status) => {
    const schema = times(depth, () => 0).reduce((inner) => z.object({ a: inner }), z.string());
    expect((await post(schema, { [times(depth, () => "a").join(".")]: "x" })).status).toBe(status);
  });

  test.each([
    [100, 100],
    [500, 100],
  ])("with %i errors shows %i", async (rows, shown) => {
    const schema = z.object({ rows: z.array(z.object({ name: z.string() })) });
    const { body } = await post(schema, { [`rows[${rows - 1}].name`]: "" });
    expect(body.match(/class="field-error"/g)).toHaveLength(shown);
  });
});

test.each([
  [200, 200],
  [400, 400],
])("a review of %i people gets %i", async (count, status) => {
  const query = times(count, (at) => `user=${at}`).join("&");
  expect((await admin.get(`/admin/users/bulk?change=deactivate&${query}`)).status).toBe(status);
});

test.each([
  [500, 200],
  [2000, 400],
])("a query with a name %i times gets %i", async (count, status) => {
  expect((await admin.get(`/admin/users?${"page=1&".repeat(count)}`)).status).toBe(status);
});

describe("drafts", () => {
  /** Opens these pages, ends the session, and returns a function that sends one of their forms. */
  async function openThenExpire(paths) {
    await app.sql`delete from gatehouse_stash`;
    const person = await app.signedIn("sales");
    const pages = await Promise.all(paths.map((path) => person.get(path)));
    await app.sql`delete from session where user_id = ${person.user.id}`;
    const send = (at, typed) => person.slowTab().post(paths[at], { ...pages[at].form(), ...typed });
    return { person, send };
  }

  test.each([
    [10, 10],
    [60, 10],
  ])("%i are sent, and %i kept", async (count, expected) => {
    const { send } = await openThenExpire(["/profile"]);
    await Promise.all(times(count, (at) => send(0, { _form: `${at}` })));
    expect(await kept("draft")).toBe(expected);
  });

  test.each([
    [990_000, 1],
    [1_050_000, 0],
  ])("of %i characters: %i kept", async (length, count) => {
    const { send } = await openThenExpire(["/test-notes"]);
    expect((await send(0, { note: "x".repeat(length) })).status).toBe(302);
    expect(await kept("draft")).toBe(count);
  });

  test("none is kept for a closed account", async () => {
    const { person, send } = await openThenExpire(["/profile"]);
    await app.asSystem(() => auth.deactivateUser(person.user.id));
    await send(0, { name: "Typed" });
    expect(await kept("draft")).toBe(0);
  });

  test.each([
    ["three pages", ["/profile?a", "/profile?b", "/profile?c"]],
    ["one page", ["/profile", "/profile", "/profile"]],
  ])("from three tabs at one moment, on %s, all come back", async (_where, paths) => {
    const { person, send } = await openThenExpire(paths);
    await Promise.all(times(3, (at) => send(at, { name: `Tab ${at}` })));
    await person.signIn(person.user.email);
    const names = [];
    for (const path of paths) names.push((await person.get(path)).field("name"));
    expect(names.sort()).toEqual(["Tab 0", "Tab 1", "Tab 2"]);
  });
});

test("each admin has one kept file, and an erasure leaves none", async () => {
  const preview = (who) =>
    who.upload("/admin/users/import", "name,email,roles\nAl,al@example.com,sales");
  await app.sql`delete from gatehouse_stash`;
  for (let count = 0; count < 30; count++) await preview(admin);
  expect(await kept("upload")).toBe(1);
  await preview(await app.signedIn("admin"));
  expect(await kept("upload")).toBe(2);
  const { id } = await app.addUser({ accessEndsOn: "2020-01-01" });
  await app.as(admin, () => auth.eraseUser(id));
  expect(await kept("upload")).toBe(0);
});

test.each([
  [98, true],
  [5000, false],
])(
  "with %i newer sessions, the one used longest ago outlasts a sign-in: %s",
  async (others, survives) => {
    const oldest = await app.signedIn("sales");
    await app.sql`insert into session (id, user_id, token, expires_at)
      select gen_random_uuid(), ${oldest.user.id}, gen_random_uuid(), now() + interval '1 hour' from generate_series(1, ${others}::int)`;
    const newest = await app.signIn(oldest.user);
    expect([await oldest.isSignedIn(), await newest.isSignedIn()]).toEqual([survives, true]);
    expect((await app.sql`select from session where user_id = ${oldest.user.id}`).count).toBe(100);
  },
);

describe("a record's history", () => {
  async function recorded(href, changes) {
    await app.asSystem(() =>
      auth.recordAudit({ kind: "dog_changed", target: { label: "Rex", href }, changes }),
    );
    return (await app.sql`select changes from audit_event where href = ${href}`)[0].changes;
  }

  test("keeps 100,000 characters of changes in a row, and names what was longer", async () => {
    const changes = (length) => ({ notes: { to: "x".repeat(length) }, name: { to: "Rex" } });
    expect(await recorded("/dogs/1", changes(99_000))).toEqual(changes(99_000));
    expect(await recorded("/dogs/2", changes(600_000))).toEqual({
      notes: { to: "(too long to record)" },
      name: { to: "Rex" },
    });
  });

  test("shows 20 changes of an entry, and 400 characters of each", async () => {
    const changes = Object.fromEntries(times(100, (at) => [`f${at}`, { to: "x".repeat(900) }]));
    await recorded("/dogs/3", changes);
    const fields = Object.fromEntries(Object.keys(changes).map((name) => [name, name]));
    const [entry] = await app.asSystem(() => auth.getHistory("/dogs/3", { fields }));
    expect(entry.changes.map(({ length }) => length)).toEqual([...times(20, () => 401), 11]);
    expect(entry.changes.at(-1)).toBe("and 80 more");
  });
});

test.each(["\u200d", "\u3164", "\u2800 \u0301"])(
  "the name %j is refused as blank",
  async (name) => {
    await expect(app.addUser({ name })).rejects.toThrow("Enter a name");
  },
);

test("the author of 100,000 audit rows is erased from them all", async () => {
  const { id } = await app.addUser({ name: "Busy Bee", accessEndsOn: "2020-01-01" });
  await app.sql`insert into audit_event (kind, actor_id, actor_name) select 'dog_fed', ${id}, 'Busy Bee' from generate_series(1, 100000)`;
  await app.as(admin, () => auth.eraseUser(id));
  expect((await app.sql`select from audit_event where actor_name = 'Busy Bee'`).count).toBe(0);
});

describe("a transaction that hangs", () => {
  const inTransaction = ({ sql }) =>
    sql`select from pg_stat_activity where datname = current_database() and state = 'idle in transaction'`;

  test("is rolled back when its time is up", async () => {
    async function hang() {
      await db().execute(sql`create table never_kept ()`);
      await new Promise(() => {});
    }
    await expect(app.asSystem(() => transaction(hang, { seconds: 0.3 }))).rejects.toThrow(
      "0.3 seconds",
    );
    expect(await app.sql`select to_regclass('never_kept') as name`).toEqual([{ name: null }]);
  });

  test("in a hook, for 12 leavers, takes no connection that a sign-in needs", async () => {
    const own = await ownApp({ hasBackground: false });
    let release;
    const hang = new Promise((resolve) => {
      release = resolve;
    });
    own.runtime.modules = new Map([["slow", { onAccessEnded: () => transaction(() => hang) }]]);
    const [stayer, ids] = [await own.addUser(), []];
    for (let count = 0; count < 12; count++)
      ids.push((await own.addUser({ password: undefined })).id);
    await own.asSystem(() => auth.changeUsers(ids, "deactivate"));
    await own.asSystem(() => deliverModuleEvents("slow", { patience: 0.01 }));
    await until(async () => (await inTransaction(own)).count === 4);
    await own.signIn(stayer);
    release();
    await until(async () => (await own.sql`select from gatehouse_module_event`).count === 0);
  });
});
