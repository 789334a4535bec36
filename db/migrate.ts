import { createHash } from "node:crypto";
import type { Sql, TransactionSql } from "postgres";
import journal from "./migrations/meta/_journal.json";

const files = import.meta.glob<string>("./migrations/*.sql", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** The migrations this build knows, oldest first. As in Drizzle, the id is the time of writing. */
export const MIGRATION_IDS: number[] = journal.entries.map((entry) => entry.when);

export function isFromNewerRelease(migrations: number[]): boolean {
  return migrations.some((id) => !MIGRATION_IDS.includes(id));
}

export class NewerDatabaseError extends Error {
  constructor() {
    super(
      "The database was written by a newer release of Gatehouse. Upgrade Gatehouse to open it.",
    );
  }
}

export async function appliedMigrations(sql: Sql | TransactionSql): Promise<number[]> {
  const [table] = await sql`select to_regclass('drizzle.__drizzle_migrations') as name`;
  if (!table?.name) return [];
  const rows = await sql`select created_at from drizzle.__drizzle_migrations order by id`;
  return rows.map((row) => Number(row.created_at));
}

/** Held by the transaction and not the connection, so it works through PgBouncer. */
export async function lockSchema(tx: TransactionSql): Promise<void> {
  await tx`select pg_advisory_xact_lock(hashtextextended('gatehouse:schema', 0))`;
}

/** Applies those of `wanted` that are missing, and returns their names. */
export async function applyMigrations(
  tx: TransactionSql,
  wanted: number[] = MIGRATION_IDS,
): Promise<string[]> {
  await lockSchema(tx);
  const applied = await appliedMigrations(tx);
  if (isFromNewerRelease(applied)) throw new NewerDatabaseError();

  const missing = journal.entries.filter(
    ({ when }) => wanted.includes(when) && !applied.includes(when),
  );
  if (missing.length === 0) return [];

  await tx`create schema if not exists drizzle`;
  await tx`create table if not exists drizzle.__drizzle_migrations
    (id serial primary key, hash text not null, created_at bigint)`;
  for (const { tag, when } of missing) {
    const source = files[`./migrations/${tag}.sql`];
    if (source === undefined) throw new Error(`The migration ${tag}.sql is missing.`);
    await tx.unsafe(source);
    const hash = createHash("sha256").update(source).digest("hex");
    await tx`insert into drizzle.__drizzle_migrations (hash, created_at) values (${hash}, ${when})`;
  }
  return missing.map(({ tag }) => tag);
}
