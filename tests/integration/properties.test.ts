import fc from "fast-check";
import { expect, test } from "vitest";
import { USER_ROLES } from "~/auth/roles";
import * as auth from "~/auth.server";
import { ownApp } from "../support/app";

const SEED = 20261220;
const PEOPLE = 4;

const person = fc.nat(PEOPLE - 1);
const roles = fc.oneof(fc.constant(["admin"]), fc.subarray(USER_ROLES));
const operation = fc.oneof(
  fc.constantFrom(["deactivateUser"], ["deactivateUser"], ["reactivateUser"]),
  fc.tuple(fc.constantFrom("assignRoles", "removeRoles"), roles),
  fc.tuple(
    fc.constant("updateUser"),
    fc.record(
      {
        name: fc.constantFrom("A", "B"),
        roles,
        accessEndsOn: fc.constantFrom(null, "2020-01-01", "2999-01-01"),
      },
      { requiredKeys: [] },
    ),
  ),
  fc.tuple(
    fc.constant("changeUsers"),
    fc.constantFrom("deactivate", "reactivate", "add:admin", "remove:admin"),
    person,
  ),
);
const rounds = fc.array(
  fc.array(fc.record({ actor: person, target: person, operation }), { minLength: 1, maxLength: 4 }),
  { minLength: 3, maxLength: 6 },
);

/** Counts, apart from the app, each committed write that really changed a user. */
const WITNESS = `
  create table witness (user_id text, transaction_id xid8);
  create function witness() returns trigger language plpgsql as $$
    begin insert into witness values (new.id, pg_current_xact_id()); return new; end $$;
  create trigger witness after update on "user" for each row
    when ((old.name, old.roles, old.is_active, old.access_ends_on) is distinct from (new.name, new.roles, new.is_active, new.access_ends_on)
      and current_setting('test.resetting', true) is distinct from 'on')
    execute function witness();
  alter table audit_event add transaction_id xid8 default pg_current_xact_id()`;

test("under any admin operations, some at once, the invariants hold", async () => {
  const app = await ownApp();
  const clients = [];
  for (let count = 0; count < PEOPLE; count++) clients.push(await app.signedIn("admin"));
  const sessions = await app.sql`select * from session`;
  await app.sql.unsafe(WITNESS);
  const outcomes = new Set();

  function perform({ actor, target, operation: [name, ...args] }) {
    const { id } = clients[target].user;
    const call = () =>
      name === "changeUsers"
        ? auth.changeUsers([id, clients[args[1]].user.id], args[0])
        : auth[name](id, ...args);
    return app.as(clients[actor], call).then(
      () => outcomes.add("done"),
      (error) => (auth.isAuthError(error) ? outcomes.add(error.code) : Promise.reject(error)),
    );
  }

  const holds = fc.asyncProperty(rounds, async (plan) => {
    await app.sql.begin(async (sql) => {
      await sql`select set_config('test.resetting', 'on', true)`;
      await sql`update "user" set is_active = true, access_ends_on = null, roles = '{sales,admin}'`;
      await sql`update "user" set roles = '{sales}' where id = ${clients[0].user.id}`;
      await sql`insert into session ${sql(sessions)} on conflict do nothing`;
    });
    for (const round of plan) {
      await Promise.all(round.map(perform));
      const users = await app.asSystem(auth.listUsers);
      expect(
        users.some((user) => user.isActive && user.roles.includes("admin") && !user.accessEndsOn),
      ).toBe(true);
      for (const { id } of users.filter((user) => !user.isActive)) {
        expect(await app.sql`select from session where user_id = ${id}`).toHaveLength(0);
        expect(await clients.find((client) => client.user.id === id).isSignedIn()).toBe(false);
      }
    }
    const changes = await app.sql`select user_id as id, transaction_id from witness order by 2, 1`;
    const audited = await app.sql`
      select subject_id as id, transaction_id from audit_event where kind not in ('user_created', 'signed_in') order by 2, 1`;
    expect([...audited]).toEqual([...changes]);
  });
  await fc.assert(holds, { seed: SEED, numRuns: 40 });
  expect([...outcomes]).toEqual(
    expect.arrayContaining(["done", "AUTH_LAST_ADMIN", "AUTH_FORBIDDEN", "AUTH_SESSION_EXPIRED"]),
  );
});
