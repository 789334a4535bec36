import { DrizzleQueryError, sql } from "drizzle-orm";
import type { Database } from "~db/client";
import { context, runInContext, runtime } from "./runtime/context";

/** Keeps a statement well under Postgres's 65,535 parameters. */
const ROWS_PER_STATEMENT = 1000;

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

/** Makes other transactions that name any of these wait for this one, on every instance. */
export async function lock(...names: string[]): Promise<void> {
  // Always in the same order, so that two callers cannot deadlock.
  const ordered = sql.param(names.toSorted());
  await db().execute(
    sql`select pg_advisory_xact_lock(hashtextextended(name, 0)) from unnest(${ordered}::text[]) name`,
  );
}

/** Builds a hot query once for each fast lane. It runs outside any transaction under way. */
export function preparedOnce<T>(prepare: (db: Database) => T): () => T {
  const queries = new WeakMap<Database, T>();
  return () => {
    const pool = runtime().fastLane;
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
