// Statements for any number of rows, each in one round trip. The rows travel as one JSON value,
// which is far quicker to build than a parameter for each cell.

import { type Column, getTableColumns, type SQL, sql } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import { db } from "./database";

/** The value as JSON, with any character that Postgres cannot store replaced. */
export function toStorableJson(value: unknown): string {
  return JSON.stringify(value, (_key, each) => {
    if (typeof each === "string") return each.replace(/[\0\p{Cs}]/gu, "\ufffd");
    return typeof each === "bigint" ? String(each) : each;
  });
}

const jsonb = (value: unknown) => sql`${toStorableJson(value)}::text::jsonb`;

/** Like `inArray`, for a text column and a list of any length. */
export function isAnyOf(column: Column, values: readonly string[]): SQL {
  return sql`${column} = any(array(select jsonb_array_elements_text(${jsonb(values)})))`;
}

/** Returns the rows keyed by SQL column name, and the list of every column that any row has. */
function toRecords(table: PgTable, rows: object[]): { records: object[]; columns: SQL } {
  const columnsByField = getTableColumns(table);
  const names = new Set<string>();
  const records = rows.map((row) => {
    const record: Record<string, unknown> = {};
    for (const [field, value] of Object.entries(row)) {
      const name = columnsByField[field]?.name;
      if (name === undefined || value === undefined) continue;
      names.add(name);
      record[name] = value;
    }
    return record;
  });
  const identifiers = [...names].sort().map((name) => sql.identifier(name));
  return { records, columns: sql.join(identifiers, sql`, `) };
}

/** A column gets its default only if no row has a value for it. */
export async function insertRows<Table extends PgTable>(
  table: Table,
  rows: Table["$inferInsert"][],
): Promise<void> {
  if (rows.length === 0) return;
  const { records, columns } = toRecords(table, rows);
  await db().execute(sql`insert into ${table} (${columns})
    select ${columns} from jsonb_populate_recordset(null::${table}, ${jsonb(records)})`);
}

/** Gives each row, found by its `id`, the values that are listed for it. Its other columns stay. */
export async function updateRows<Table extends PgTable & { id: Column }>(
  table: Table,
  changes: Partial<Table["$inferInsert"]>[],
): Promise<void> {
  if (changes.length === 0) return;
  const { records, columns } = toRecords(table, changes);
  const id = sql`(change.value ->> 'id')::${sql.raw(table.id.getSQLType())}`;
  await db().execute(sql`update ${table}
    set (${columns}) = (select ${columns} from jsonb_populate_record(${table}.*, change.value))
    from jsonb_array_elements(${jsonb(records)}) change where ${table.id} = ${id}`);
}

/** Reads a long result a page at a time. `after` makes the ordered query for what follows a row. */
export async function* readInPages<Row>(
  size: number,
  after: (last?: Row) => { limit(size: number): PromiseLike<Row[]> },
): AsyncGenerator<Row[]> {
  let rows: Row[] = [];
  do {
    rows = await after(rows.at(-1)).limit(size);
    if (rows.length > 0) yield rows;
  } while (rows.length === size);
}
