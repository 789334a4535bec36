// Locks by name. They are row locks, because Hyperdrive does not support Postgres's advisory ones.
import { type SQL, sql } from "drizzle-orm";
import { namedLock } from "~db/schema";
import { db } from "./database";

/** The statement behind `lock`. */
export function locking(...names: string[]): SQL {
  const listed = sql.join(
    names.map((name) => sql`${name}`),
    sql`, `,
  );
  // The order keeps two callers from deadlocking. An update that matches nothing still locks its row.
  return sql`
    insert into ${namedLock}
    select distinct hashtextextended(name, 0) from unnest(array[${listed}]::text[]) name order by 1
    on conflict (key) do update set key = excluded.key where false`;
}

/** Makes other transactions that name any of these wait for this one, on every instance. */
export async function lock(...names: string[]): Promise<void> {
  await db().execute(locking(...names));
}
