import { relations } from "drizzle-orm";
import type { PgDatabase } from "drizzle-orm/pg-core";
import { drizzle, type PostgresJsQueryResultHKT } from "drizzle-orm/postgres-js";
import type { Sql, TransactionSql } from "postgres";
import { inTransactionLevel, queueInTransaction, sendQueued } from "./savepoints";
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

type Begin = (work: (tx: TransactionSql) => unknown) => Promise<unknown>;

/**
 * Cloudflare's Hyperdrive answers a repeated read from its cache, for a minute, unless the read
 * names a function such as these. Postgres never runs this clause, as nothing refers to it.
 */
const UNCACHED = "Cloudflare" in globalThis ? "with uncached as (select now(), random()) " : "";

/** Sends parameters with no type, and prepares the statement. */
function oneTripUnsafe({ unsafe }: Sql | TransactionSql, pool: Sql) {
  const typed = (value: unknown) =>
    value === null || typeof value !== "object" ? pool.typed(value, UNKNOWN_TYPE) : value;
  return (query: string, parameters: unknown[] = []) =>
    unsafe(/^\(?select /.test(query) ? UNCACHED + query : query, parameters.map(typed) as never[], {
      prepare: parameters.length <= MAX_PREPARED_PARAMETERS,
    });
}

/** Asked before each query. The query waits for the promise, if there is one, and fails with it. */
export type BeforeQuery = () => Promise<void> | undefined;

/** A query that is sent later. Drizzle either awaits a query, or calls `values` on it at once. */
function standIn(query: { values(): unknown }, result: Promise<unknown>): PromiseLike<unknown> {
  return Object.assign(result, {
    values() {
      query.values();
      return result;
    },
  });
}

/** Wraps the driver's `begin` or `savepoint`, and the client that it hands to its work. */
function wrapBegin(begin: Begin, pool: Sql, beforeQuery: BeforeQuery, isNested = false): Begin {
  return (work) =>
    begin((tx) => {
      const prepare = oneTripUnsafe(tx, pool);
      const openSavepoint = wrapBegin(tx.savepoint as Begin, pool, beforeQuery, true);
      function unsafe(text: string, parameters?: unknown[]): PromiseLike<unknown> {
        const query = prepare(text, parameters);
        return standIn(query, beforeQuery()?.then(() => sendQueued(query)) ?? sendQueued(query));
      }
      const savepoint: Begin = (nested) => queueInTransaction(() => openSavepoint(nested));
      return inTransactionLevel(() => work(Object.assign(tx, { unsafe, savepoint })), isNested);
    });
}

/**
 * Makes each of Drizzle's queries, Better Auth's among them, cost one round trip. Left alone, the
 * driver would first ask the server for the types of the parameters, though Drizzle has already
 * turned them into text. Queries are also prepared, unless the pool says not to.
 */
export function toDatabase(pool: Sql, beforeQuery: BeforeQuery): Pool {
  const prepare = oneTripUnsafe(pool, pool);
  function unsafe(text: string, parameters?: unknown[]): PromiseLike<unknown> {
    const query = prepare(text, parameters);
    const result = beforeQuery()?.then(() => query);
    return result ? standIn(query, result) : query;
  }
  const begin = wrapBegin(pool.begin as Begin, pool, beforeQuery);
  return drizzle(Object.assign(pool, { unsafe, begin }), { schema: RELATED });
}
