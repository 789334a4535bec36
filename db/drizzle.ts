import { relations } from "drizzle-orm";
import type { PgDatabase } from "drizzle-orm/pg-core";
import { drizzle, type PostgresJsQueryResultHKT } from "drizzle-orm/postgres-js";
import type { Sql, TransactionSql } from "postgres";
import { account, user } from "./schema";

/** With these, Better Auth reads a person and their password in one query. */
const RELATED = {
  user,
  account,
  userRelations: relations(user, ({ many }) => ({ accounts: many(account) })),
  accountRelations: relations(account, ({ one }) => ({
    user: one(user, { fields: [account.userId], references: [user.id] }),
  })),
};

/** The pool, or a transaction on it. */
export type Database = PgDatabase<PostgresJsQueryResultHKT, typeof RELATED>;

export type Pool = Database & { $client: Sql };

/** A bulk insert is rarely repeated to the letter, and is large to keep. */
const MAX_PREPARED_PARAMETERS = 40;
/** Postgres works out a parameter of this type from the query, just as it does one of no type. */
const UNKNOWN_TYPE = 705;

function tune<Client extends Sql | TransactionSql>(client: Client, pool: Sql): Client {
  const { unsafe } = client;
  const typed = (value: unknown) =>
    value === null || typeof value !== "object" ? pool.typed(value, UNKNOWN_TYPE) : value;
  return Object.assign(client, {
    unsafe: (query: string, parameters: unknown[] = []) =>
      unsafe(query, parameters.map(typed) as never[], {
        prepare: parameters.length <= MAX_PREPARED_PARAMETERS,
      }),
  });
}

/**
 * Makes each of Drizzle's queries, Better Auth's among them, cost one round trip. Left alone, the
 * driver would first ask the server for the types of the parameters, though Drizzle has already
 * turned them into text. Queries are also prepared, unless the pool says not to.
 */
export function toDatabase(pool: Sql): Pool {
  const begin = pool.begin as (work: (tx: TransactionSql) => unknown) => Promise<unknown>;
  const beginTuned: typeof begin = (work) => begin((tx) => work(tune(tx, pool)));
  return drizzle(Object.assign(tune(pool, pool), { begin: beginTuned }), { schema: RELATED });
}
