import { DrizzleQueryError, type SQL, sql } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type { Database } from "~db/drizzle";
import { awaitGuards, watchTransaction, withoutGuardTracking } from "./guard-watch";
import { mapYielding, withTimeout } from "./pause";
import { context, runAsSystem, runInContext, runtime, type Transaction } from "./runtime/context";
import { logError } from "./runtime/log";

/** A transaction holds a connection and its locks, so one that hangs must not last. */
const TRANSACTION_SECONDS = 30;

const dialect = new PgDialect();

/** The transaction under way, or else the pool. */
export function db(): Database {
  const { transaction, runtime } = context();
  return transaction?.db ?? runtime.db;
}

export function isInTransaction(): boolean {
  return context().transaction !== undefined;
}

/**
 * Everything `work` does through `db()` commits together. A nested call is a savepoint: if it
 * throws, its own work is undone, and the outer work may catch the error and go on. While it is
 * open, all other queries of the transaction wait for it. The outermost call is rolled back, and
 * throws, if it takes more than `seconds`.
 */
export async function transaction<T>(
  work: () => Promise<T>,
  { seconds = TRANSACTION_SECONDS } = {},
): Promise<T> {
  const earlierGuards = awaitGuards();
  if (earlierGuards !== undefined) await earlierGuards;
  const outer = context();
  const effects: Omit<Transaction, "db"> = { afterCommit: [], afterRollback: [] };
  let workError: unknown;
  const noted = async () => {
    try {
      const working = watchTransaction(work);
      const result = await (outer.transaction ? working : withTimeout(seconds, working));
      if (!outer.transaction) await withoutGuardTracking(async () => outer.beforeCommit?.());
      return result;
    } catch (error) {
      workError = error;
      throw error;
    }
  };
  const result = await db()
    .transaction((tx) => runInContext({ ...outer, transaction: { db: tx, ...effects } }, noted))
    .catch((error) => {
      for (const undo of effects.afterRollback) undo();
      // The error is wrapped as Drizzle wraps a query's error, so that it is recognised as a database fault.
      throw error === workError ? error : new DrizzleQueryError("begin or commit", [], error);
    });
  // A savepoint passes its after-commit and after-rollback callbacks to the enclosing transaction,
  // which may still roll back.
  for (const undo of effects.afterRollback) afterRollback(undo);
  // A large import has thousands of lines to log, so other requests get to run in between.
  await mapYielding(effects.afterCommit, afterCommit);
  return result;
}

/** Runs a module's job or hook on connections of their own, so that it cannot take those of requests. */
export function onJobConnections<T>(work: () => T): T {
  const { jobsDb } = runtime();
  return runAsSystem({ ...runtime(), db: jobsDb, fastLane: jobsDb }, work);
}

/** Holds back an effect that cannot be undone, such as a log line, until the commit. */
export function afterCommit(effect: () => void): void {
  const { transaction } = context();
  if (transaction) transaction.afterCommit.push(effect);
  else effect();
}

/** Undoes an effect outside the database, such as a cookie, if the transaction is rolled back. */
export function afterRollback(undo: () => void): void {
  context().transaction?.afterRollback.push(undo);
}

/**
 * Runs statements as a transaction of their own, in one round trip, and returns the last one's
 * rows. They commit even if a transaction under way does not, so they must not wait for its locks.
 */
export async function commitBatch<Row extends Record<string, unknown>>(
  ...statements: SQL[]
): Promise<Row[]> {
  const client = isInTransaction() ? runtime().spare.$client : runtime().db.$client;
  const queries = statements.map((statement) => dialect.sqlToQuery(statement));
  await awaitGuards();
  const results = await client
    .batch(
      withoutGuardTracking(() =>
        queries.map(({ sql, params }) => client.unsafe(sql, params as never[])),
      ),
    )
    .catch((error) => {
      throw new DrizzleQueryError("batch", [], error);
    });
  return [...(results.at(-1) ?? [])] as unknown as Row[];
}

/** Starts work that the response need not wait for, outside any transaction. A failure is logged. */
export function inBackground(name: string, work: () => Promise<unknown>): void {
  const outside = { ...context(), transaction: undefined, guards: undefined };
  runtime().waitUntil(
    runInContext(outside, () => work().catch((error) => logError(`${name} failed`, error))),
  );
}

/**
 * Prepares a frequent query once for each connection that runs it. Inside a transaction it runs
 * there, as that may be the only connection.
 */
export function preparedOnce<T>(prepare: (db: Database) => T): () => T {
  const queries = new WeakMap<Database, T>();
  return () => {
    const pool = context().transaction?.db ?? runtime().fastLane;
    const query = queries.get(pool) ?? prepare(pool);
    queries.set(pool, query);
    return query;
  };
}

/** SQL for that many seconds from now, by the database's clock, which every instance shares. */
export function secondsFromNowSql(seconds: number): SQL {
  return sql`now() + make_interval(secs => ${seconds})`;
}

export function* inBatches<T>(rows: T[], size: number): Generator<T[]> {
  for (let start = 0; start < rows.length; start += size) {
    yield rows.slice(start, start + size);
  }
}

/** `Promise.all` for named queries, which are then sent together. */
export async function awaitAll<T extends object>(
  queries: T,
): Promise<{ [K in keyof T]: Awaited<T[K]> }> {
  const named = Object.entries(queries).map(async ([name, query]) => [name, await query]);
  return Object.fromEntries(await Promise.all(named));
}

/** `Promise.all` for a transaction's writes. If one fails, none is still under way when it throws. */
export async function allInTransaction<const Writes extends unknown[]>(
  writes: Writes,
): Promise<{ [At in keyof Writes]: Awaited<Writes[At]> }> {
  // Drizzle runs a query each time that it is awaited.
  const started = writes.map((write) => Promise.resolve(write));
  try {
    return (await Promise.all(started)) as never;
  } finally {
    await Promise.allSettled(started);
  }
}
