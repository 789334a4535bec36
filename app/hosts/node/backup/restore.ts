import { pipeline } from "node:stream/promises";
import type { Sql, TransactionSql } from "postgres";
import { OperatorError } from "~/platform/runtime/config";
import { CORE, findNewerHistory, MIGRATIONS_BY_OWNER, type MigrationIds } from "~db/histories";
import { applyMigrations, CommitNeeded, lockSchema, migrating, readJournal } from "~db/migrate";
import { endRestoredAccess, recordRestore } from "./after-restore";
import { type BackupHeader, type BackupTable, copyTarget, setPortableFormats } from "./format";
import { type BackupReader, backupTooNewError } from "./read";
import { listMaterializedViews, listSequences, listTables } from "./tables";

interface Options {
  /** Skip the tables that no migration here creates. Otherwise they stop the restore. */
  skipUnknown?: boolean;
  /** Keep sessions and links working. This is for a planned move, where nothing has happened since the backup. */
  keepSessions?: boolean;
  onTable(name: string, isSkipped: boolean): void;
}

const USERS = 'public."user"';

/** A server that has been started but never used has rows in these tables: its setup link, failed sign-ins and timers. */
const DISPOSABLE_TABLES = [
  "public.verification",
  "public.throttle_hit",
  "public.gatehouse_timer",
  "public.gatehouse_stash",
  "public.gatehouse_receipt",
  "public.gatehouse_lock",
];

async function requireEmpty(tx: TransactionSql, names: string[]): Promise<void> {
  for (const name of names) {
    await tx.unsafe(`lock table ${name}`);
    if (DISPOSABLE_TABLES.includes(name)) continue;
    const rows = await tx.unsafe(`select from ${name} limit 1`);
    if (rows.count > 0) {
      throw new OperatorError(
        `Restore needs an empty database, and ${name} has rows. Nothing was changed.`,
      );
    }
  }
}

async function requireNoLaterMigration(tx: TransactionSql, wanted: MigrationIds): Promise<void> {
  const applied = await readJournal(tx);
  // A module that the backup has no part of is left as it is.
  const isLater = (history: string) =>
    wanted[history] && applied[history]?.some((id) => !wanted[history]?.includes(id));
  if (![...MIGRATIONS_BY_OWNER.keys()].some(isLater)) return;
  throw new OperatorError(
    "This database's tables are newer than the backup. Restore into a new database or DATA_DIR.",
  );
}

/**
 * Returns the backup's tables that exist here, and refuses if one is missing. This also makes the
 * file's names safe to put in SQL.
 */
async function placeTables(
  tx: TransactionSql,
  header: BackupHeader,
  options: Options,
): Promise<BackupTable[]> {
  const present = await listTables(tx);
  return header.tables.filter(({ name, columns }) => {
    const table = present.find((each) => each.name === name);
    const fits = table && columns.every((column) => table.columns.includes(column));
    if (options.skipUnknown && !table?.isMigrated) return false;
    if (fits) return true;
    throw new OperatorError(
      `The backup holds ${name} (${columns.join(", ")}), which no migration here creates. Create it and restore again, or leave it out with --skip-unknown.`,
    );
  });
}

/**
 * Foreign keys and triggers are removed so that rows can load in any order. Adding the keys back
 * checks every row. A `NOT VALID` constraint is removed too, as older rows may break it.
 */
async function withoutKeysOrTriggers(
  tx: TransactionSql,
  names: string[],
  load: () => Promise<void>,
): Promise<void> {
  const switches = await tx<{ off: string; on: string }[]>`
    with loaded as (
      select unnest(array[id, pg_partition_root(id)]) as id from unnest(${names}::text[]::regclass[]) id
    )
    select format('alter table %s drop constraint %I', conrelid::regclass, conname) as off,
      format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as on
    from pg_constraint where (contype = 'f' or not convalidated) and conparentid = 0 and conislocal
      and conrelid in (table loaded)
    union all
    select format('alter table %s disable trigger %I', tgrelid::regclass, tgname),
      format('alter table %s enable %s trigger %I', tgrelid::regclass, case tgenabled when 'A' then 'always' end, tgname)
    from pg_trigger where not tgisinternal and tgenabled in ('O', 'A') and tgrelid in (table loaded)`;
  for (const { off } of switches) await tx.unsafe(off);
  await load();
  for (const { on } of switches) await tx.unsafe(on);
}

async function loadTable(
  tx: TransactionSql,
  table: BackupTable,
  backup: BackupReader,
): Promise<void> {
  // A migration may have inserted rows that the backup also has, so the tables are emptied first.
  await tx.unsafe(`delete from only ${table.name}`);
  await pipeline(backup.rows(), await tx.unsafe(`copy ${copyTarget(table)} from stdin`).writable());
}

async function loadData(tx: TransactionSql, backup: BackupReader, options: Options): Promise<void> {
  const { header } = backup;
  const tables = await placeTables(tx, header, options);
  const names = tables.map(({ name }) => name);
  await withoutKeysOrTriggers(tx, names, async () => {
    for (const table of header.tables) {
      options.onTable(table.name, !tables.includes(table));
      if (tables.includes(table)) await loadTable(tx, table, backup);
      else for await (const _skipped of backup.rows());
    }
    await backup.finish();
  });
  const sequences = await listSequences(tx, names);
  for (const { name, value, isCalled } of header.sequences) {
    if (sequences.includes(name))
      await tx`select setval(to_regclass(${name}), ${value}::bigint, ${isCalled})`;
  }
  for (const name of names) await tx.unsafe(`analyze ${name}`);
  for (const { name, isFilled } of await listMaterializedViews(tx)) {
    if (isFilled || header.filledViews.includes(name))
      await tx.unsafe(`refresh materialized view ${name}`);
  }
}

/** If a module's later migrations need a commit between them, they run after the restore has committed. */
async function applyLaterMigrations(tx: TransactionSql): Promise<string[]> {
  return tx
    .savepoint((inner) => applyMigrations(inner))
    .catch((error) => {
      if (!(error instanceof CommitNeeded)) throw error;
      return applyMigrations(tx, {
        [CORE]: MIGRATIONS_BY_OWNER.get(CORE)?.map(({ id }) => id) ?? [],
      });
    });
}

/** Rebuilds the schema as it was at the backup, loads the rows, then migrates: all the rows or none. */
export async function restoreBackup(
  client: Sql,
  backup: BackupReader,
  options: Options,
): Promise<void> {
  const { header } = backup;
  const migrations = { ...header.modules, [CORE]: header.migrations };
  if (findNewerHistory(migrations)) throw backupTooNewError();
  const alreadyHere = (await listTables(client))
    .filter(
      ({ name, isMigrated }) =>
        (isMigrated || !options.skipUnknown) && header.tables.some((table) => table.name === name),
    )
    .map(({ name }) => name);
  await migrating(client, async (tx) => {
    await setPortableFormats(tx);
    await lockSchema(tx);
    // A server may have started, and its first admin been made, while we waited for the lock.
    const hasUserTable = (await listTables(tx)).some(({ name }) => name === USERS);
    await requireEmpty(tx, hasUserTable ? [...alreadyHere, USERS] : alreadyHere);
    await requireNoLaterMigration(tx, migrations);
    const applied = await applyMigrations(tx, migrations);
    await loadData(tx, backup, options);
    await applyLaterMigrations(tx);
    if (!options.keepSessions) await endRestoredAccess(tx, header.createdAt);
    await recordRestore(tx, header.createdAt, options.keepSessions === true);
    return applied;
  });
  await migrating(client);
}
