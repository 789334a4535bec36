import { pipeline } from "node:stream/promises";
import type { Sql, TransactionSql } from "postgres";
import { OperatorError } from "~/platform/config";
import { appliedMigrations, applyMigrations, isFromNewerRelease, lockSchema } from "~db/migrate";
import { type Header, listTables, prepareSession, type Table } from "./format";
import { type BackupReader, newerBackup } from "./read";

/** A server that was only ever started has rows here: its setup link, and failed sign-ins. */
const DISPOSABLE_TABLES = ["public.verification", "public.throttle_hit"];

async function requireEmpty(tx: TransactionSql, header: Header): Promise<void> {
  for (const { name } of await listTables(tx)) {
    await tx.unsafe(`lock table ${name}`);
    if (DISPOSABLE_TABLES.includes(name)) continue;
    const rows = await tx.unsafe(`select from ${name} limit 1`);
    if (rows.count > 0) {
      throw new OperatorError(
        `Restore needs an empty database, and ${name} has rows. Nothing was changed.`,
      );
    }
  }
  if ((await appliedMigrations(tx)).some((id) => !header.migrations.includes(id))) {
    throw new OperatorError(
      "This database's tables are newer than the backup. Restore into a new database or DATA_DIR.",
    );
  }
}

/** Also what makes the file's names safe to put in SQL. */
function requireTables(wanted: Table[], present: Table[]): void {
  for (const { name, columns } of wanted) {
    const table = present.find((each) => each.name === name);
    if (table && columns.every((column) => table.columns.includes(column))) continue;
    throw new OperatorError(
      `The backup holds ${name} (${columns.join(", ")}), which no migration here creates. Create it, then restore again.`,
    );
  }
}

/** Rows load in any order, and fire no trigger. Adding the keys back checks every one of them. */
async function withoutKeysOrTriggers(tx: TransactionSql, load: () => Promise<void>): Promise<void> {
  const switches = await tx<{ off: string; on: string }[]>`
    select format('alter table %s drop constraint %I', conrelid::regclass, conname) as off,
      format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as on
    from pg_constraint where contype = 'f' and conparentid = 0
    union all
    select format('alter table %s disable trigger %I', tgrelid::regclass, tgname),
      format('alter table %s enable trigger %I', tgrelid::regclass, tgname)
    from pg_trigger where not tgisinternal and tgenabled = 'O'`;
  for (const { off } of switches) await tx.unsafe(off);
  await load();
  for (const { on } of switches) await tx.unsafe(on);
}

/** Rebuilds the schema as it was at the backup, loads the rows, then migrates: all or nothing. */
export async function restoreBackup(
  client: Sql,
  backup: BackupReader,
  onTable: (name: string) => void,
): Promise<void> {
  const { header } = backup;
  if (isFromNewerRelease(header.migrations)) throw newerBackup();

  await client.begin(async (tx) => {
    await prepareSession(tx);
    await lockSchema(tx);
    await requireEmpty(tx, header);
    await applyMigrations(tx, header.migrations);
    requireTables(header.tables, await listTables(tx));

    await withoutKeysOrTriggers(tx, async () => {
      for (const { name, columns } of header.tables) {
        onTable(name);
        // A migration may have put rows there, which the backup has too.
        await tx.unsafe(`truncate only ${name}`);
        await pipeline(
          backup.rows(),
          await tx.unsafe(`copy ${name} (${columns.join(", ")}) from stdin`).writable(),
        );
      }
      await backup.finish();
    });
    for (const { name, value } of header.sequences) {
      await tx`select setval(to_regclass(${name}), ${value}::bigint)`;
    }
    await applyMigrations(tx);
    for (const { name } of await listTables(tx)) await tx.unsafe(`analyze ${name}`);
  });
}
