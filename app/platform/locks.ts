// Locks by name. They are row locks, because Hyperdrive does not support Postgres's advisory ones.
import { type SQL, sql } from "drizzle-orm";
import { namedLock } from "~db/schema";
import { db } from "./database";

/** The SQL statement that `takeLock` runs. */
export function lockStatement(...names: string[]): SQL {
  const listed = sql.join(
    names.map((name) => sql`${name}`),
    sql`, `,
  );
  // The names are sorted so that two callers cannot deadlock. An upsert locks its row even if it updates nothing.
  return sql`
    insert into ${namedLock}
    select distinct hashtextextended(name, 0) from unnest(array[${listed}]::text[]) name order by 1
    on conflict (key) do update set key = excluded.key where false`;
}

/** Makes other transactions that lock any of these names wait for this one, on every instance. */
export async function takeLock(...names: string[]): Promise<void> {
  await db().execute(lockStatement(...names));
}
