import type { Sql, TransactionSql } from "postgres";
import { JOURNAL } from "~db/journal";
import { isMigrated } from "~db/migrated-names";
import type { BackupTable } from "./format";

export interface FoundTable extends BackupTable {
  isReadable: boolean;
  /** A migration, ours or a module's, made this table. */
  isMigrated: boolean;
  /** The tables that this one depends on: its partition parent, and the targets of its foreign keys. */
  dependsOn: string[];
}

/** Lists every table that holds rows of its own, except migration journals and extensions' tables. */
export async function listTables(tx: Sql | TransactionSql): Promise<FoundTable[]> {
  const tables = await tx<Omit<FoundTable, "isMigrated">[]>`
    with named as (
      select class.oid, relkind, relnamespace, nspname, format('%I.%I', nspname, relname) as name
      from pg_class class join pg_namespace space on space.oid = relnamespace
    )
    select name,
      array(
        select quote_ident(attname) from pg_attribute
        where attrelid = class.oid and attnum > 0 and not attisdropped and attgenerated = ''
        order by attnum
      ) as columns,
      has_schema_privilege(relnamespace, 'usage') and has_table_privilege(oid, 'select') as "isReadable",
      array(
        select name from named where oid in (
          select confrelid from pg_constraint where conrelid = class.oid
          union select inhparent from pg_inherits where inhrelid = class.oid
        )
      ) as "dependsOn"
    from named class
    where relkind = 'r' and nspname !~ '^pg_' and nspname not in ('information_schema', 'drizzle')
      and name <> ${JOURNAL}
      and not exists (select from pg_depend where objid = class.oid and deptype = 'e')
    order by 1`;
  return tables.map((table) => ({ ...table, isMigrated: isMigrated(table.name) }));
}

/**
 * Whether a table belongs in a backup: a migration made it, or it refers to one that a migration
 * made.
 */
export function isMadeByMigration(table: FoundTable): boolean {
  return table.isMigrated || (table.isReadable && table.dependsOn.some(isMigrated));
}

/** The sequences that number these tables or that a migration made. */
export async function listSequences(tx: TransactionSql, tables: string[]): Promise<string[]> {
  const sequences = await tx<{ name: string; users: string[] }[]>`
    select format('%s.%I', relnamespace::regnamespace, relname) as name,
      array(
        select format('%s.%I', relnamespace::regnamespace, relname) from pg_class where oid in (
          select refobjid from pg_depend where objid = class.oid
          union select adrelid from pg_depend join pg_attrdef def on def.oid = objid where refobjid = class.oid
        )
      ) as users
    from pg_class class where relkind = 'S' and has_table_privilege(oid, 'select')`;
  return sequences
    .filter(
      ({ name, users }) =>
        isMigrated(name) || users.some((user) => tables.includes(user) || isMigrated(user)),
    )
    .map(({ name }) => name);
}

/** The materialized views that migrations made, oldest first, as a later one may read an earlier one. */
export async function listMaterializedViews(
  tx: TransactionSql,
): Promise<{ name: string; isFilled: boolean }[]> {
  const views = await tx<{ name: string; isFilled: boolean }[]>`
    select format('%s.%I', relnamespace::regnamespace, relname) as name, relispopulated as "isFilled"
    from pg_class where relkind = 'm' order by oid`;
  return views.filter(({ name }) => isMigrated(name));
}
