// A restore builds its tables from the migrations, so it cannot restore a table or column that no migration creates.
import type { TransactionSql } from "postgres";
import { migrationSources } from "~db/migrated-names";
import type { FoundTable } from "./tables";

/** Names whatever in these tables a restore could not bring back. */
export async function findUnrestorable(
  tx: TransactionSql,
  tables: FoundTable[],
): Promise<string[]> {
  const names = tables.filter(({ isMigrated }) => isMigrated).map(({ name }) => name);
  const columns = await tx<
    { place: string; name: string; labels: string[]; isLargeObject: boolean }[]
  >`
    select format('%s.%I', attrelid::regclass, attname) as place, attname as name,
      array(select enumlabel::text from pg_enum where enumtypid in (atttypid, typelem)) as labels,
      'oid'::regtype in (atttypid, typbasetype) and exists (select from pg_largeobject_metadata) as "isLargeObject"
    from pg_attribute join pg_type type on type.oid = atttypid
    where attrelid = any(${names}::text[]::regclass[]) and attnum > 0 and not attisdropped and attgenerated = ''`;
  const sources = migrationSources().toLowerCase().replaceAll("''", "'").replaceAll('""', '"');
  const isUnmentioned = (word: string) =>
    !new RegExp(`(?<!\\w)${word.toLowerCase().replace(/[^\w\s]/g, "\\$&")}(?!\\w)`).test(sources);
  return columns.flatMap(({ place, name, labels, isLargeObject }) => [
    ...(isLargeObject ? [`the large objects of ${place} (use bytea)`] : []),
    ...(isUnmentioned(name) ? [`the column ${place}, which no migration makes`] : []),
    ...labels
      .filter(isUnmentioned)
      .map((label) => `the value '${label}' of ${place}, which no migration adds`),
  ]);
}
