import { DrizzleQueryError, type SQL, sql } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type { Database } from "~db/drizzle";
import { context, runInContext, runtime } from "./runtime/context";
import { logError } from "./runtime/log";

/** Keeps a statement well under Postgres's 65,535 parameters. */
const ROWS_PER_STATEMENT = 1000;

const dialect = new PgDialect();

/** The transaction under way, or else the pool. */
export function db(): Database {
  const { transaction, runtime } = context();
  return transaction?.db ?? runtime.db;
}

/** Everything `work` does through `db()` commits together. A nested call joins the outer one. */
export async function transaction<T>(work: () => Promise<T>): Promise<T> {
  const outer = context();
  if (outer.transaction) return work();

  const afterCommit: (() => void)[] = [];
  let workError: unknown;
  const noted = async () => {
    try {
      return await work();
    } catch (error) {
      workError = error;
      throw error;
    }
  };
  const result = await outer.runtime.db
    .transaction((tx) => runInContext({ ...outer, transaction: { db: tx, afterCommit } }, noted))
    .catch((error) => {
      // Marked as Drizzle marks a query's, or a refused connection could be any service's.
      throw error === workError ? error : new DrizzleQueryError("begin or commit", [], error);
    });
  for (const effect of afterCommit) effect();
  return result;
}

/** Holds back an effect that cannot be undone, such as a log line, until the commit. */
export function afterCommit(effect: () => void): void {
  const { transaction } = context();
  if (transaction) transaction.afterCommit.push(effect);
  else effect();
}

/** The statement behind `lock`. */
export function locking(...names: string[]): SQL {
  // Always in the same order, so that two callers cannot deadlock.
  const ordered = sql.join(
    names.toSorted().map((name) => sql`${name}`),
    sql`, `,
  );
  return sql`select pg_advisory_xact_lock(hashtextextended(name, 0)) from unnest(array[${ordered}]::text[]) name`;
}

/** Makes other transactions that name any of these wait for this one, on every instance. */
export async function lock(...names: string[]): Promise<void> {
  await db().execute(locking(...names));
}

/** Runs statements in order as one transaction, in one round trip, and returns the last one's rows. */
export async function together<Row extends Record<string, unknown>>(
  ...statements: SQL[]
): Promise<Row[]> {
  const { transaction, runtime } = context();
  const client = runtime.db.$client;
  const queries = statements.map((statement) => dialect.sqlToQuery(statement));
  const results = transaction
    ? await Promise.all(statements.map((statement) => transaction.db.execute(statement)))
    : await client
        .batch(queries.map(({ sql, params }) => client.unsafe(sql, params as never[])))
        .catch((error) => {
          throw new DrizzleQueryError("batch", [], error);
        });
  return [...(results.at(-1) ?? [])] as Row[];
}

/** Starts work that the response need not wait for, outside any transaction. A failure is logged. */
export function inBackground(name: string, work: () => Promise<unknown>): void {
  const outside = { ...context(), transaction: undefined };
  runtime().waitUntil(
    runInContext(outside, () => work().catch((error) => logError(`${name} failed`, error))),
  );
}

/** Builds a hot query once for each fast lane. A transaction under way runs it itself, as it may hold the only connection. */
export function preparedOnce<T>(prepare: (db: Database) => T): () => T {
  const queries = new WeakMap<Database, T>();
  return () => {
    const pool = context().transaction?.db ?? runtime().fastLane;
    const query = queries.get(pool) ?? prepare(pool);
    queries.set(pool, query);
    return query;
  };
}

export function* inBatches<T>(rows: T[]): Generator<T[]> {
  for (let start = 0; start < rows.length; start += ROWS_PER_STATEMENT) {
    yield rows.slice(start, start + ROWS_PER_STATEMENT);
  }
}
