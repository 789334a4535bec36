import { createWriteStream } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { finished, pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { Sql, TransactionSql } from "postgres";
import { OperatorError } from "~/platform/runtime/config";
import { CORE } from "~db/histories";
import { readJournal } from "~db/migrate";
import { encryptStream } from "./encryption";
import {
  BACKUP_FORMAT,
  BACKUP_VERSION,
  type BackupHeader,
  type BackupTable,
  copyTarget,
  END_OF_TABLE,
} from "./format";
import { inSnapshot } from "./snapshot";
import { type FoundTable, isMadeByMigration, listMaterializedViews, listSequences } from "./tables";
import { findUnrestorable } from "./unrestorable";

interface Options {
  /** Back up every table that can be read, and not only those that migrations made. */
  all: boolean;
  /** Refuses to back up a database that holds anything which a restore could not bring back. */
  isStrict?: boolean;
  /** The age public key to encrypt the backup to. */
  recipient?: string;
  onTable?: (name: string) => void;
  onWarning?: (text: string) => void;
}

async function describe(tx: TransactionSql, tables: BackupTable[]): Promise<BackupHeader> {
  const { [CORE]: migrations = [], ...modules } = await readJournal(tx);
  if (migrations.length === 0) {
    throw new OperatorError("There is nothing to back up: this database is new.");
  }
  const sequences: BackupHeader["sequences"] = [];
  const names = tables.map(({ name }) => name);
  for (const name of await listSequences(tx, names)) {
    const [state] = await tx.unsafe(`select last_value::text, is_called from ${name}`);
    sequences.push({ name, value: state?.last_value, isCalled: state?.is_called });
  }
  const views = await listMaterializedViews(tx);
  return {
    format: BACKUP_FORMAT,
    version: BACKUP_VERSION,
    createdAt: new Date().toISOString(),
    migrations,
    modules,
    tables: tables.map(({ name, columns }) => ({ name, columns })),
    sequences,
    filledViews: views.filter(({ isFilled }) => isFilled).map(({ name }) => name),
  };
}

async function* contents(
  tx: TransactionSql,
  header: BackupHeader,
  { onTable }: Options,
): AsyncGenerator<string | Buffer> {
  yield `${JSON.stringify(header)}\n`;
  for (const table of header.tables) {
    onTable?.(table.name);
    const rows = await tx.unsafe(`copy ${copyTarget(table)} to stdout`).readable();
    try {
      yield* rows.iterator({ destroyOnReturn: false });
    } finally {
      // Even if the write to disk has failed, the `COPY` must be ended before its transaction can end.
      await finished(rows.resume());
    }
    yield `${END_OF_TABLE}\n`;
  }
}

async function reportUnrestorable(
  tx: TransactionSql,
  tables: FoundTable[],
  { isStrict, onWarning }: Options,
): Promise<void> {
  const lost = (await findUnrestorable(tx, tables)).join("; ");
  if (lost && isStrict)
    throw new OperatorError(
      `No backup was made, because a restore could not bring back ${lost}. Mend that in a migration, or take it as it is with --all.`,
    );
  if (lost) onWarning?.(`A restore cannot bring back ${lost}.`);
}

/** Until its folder is flushed, a power cut can undo a rename. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder);
  // Some network drives cannot flush a folder.
  await handle.sync().catch(() => {});
  await handle.close();
}

/**
 * Writes one consistent snapshot while the server keeps serving, and returns the names of the
 * tables that it left out. The file appears whole or not at all.
 */
export async function writeBackup(client: Sql, file: string, options: Options): Promise<string[]> {
  const draft = `${file}.${crypto.randomUUID()}.part`;
  const isWanted = (table: FoundTable) =>
    isMadeByMigration(table) || (options.all && table.isReadable);
  try {
    const found = await inSnapshot(client, isWanted, async (tx, found) => {
      const wanted = found.filter(isWanted);
      const header = await describe(tx, wanted);
      await reportUnrestorable(tx, wanted, options);
      const encrypt = encryptStream(options.recipient);
      const output = createWriteStream(draft, { flags: "wx", mode: 0o600, flush: true });
      const source = contents(tx, header, options);
      // The lowest gzip level is used, because photos do not shrink and a higher level takes several times as long.
      await pipeline(source, createGzip({ level: 1, chunkSize: 65_536 }), encrypt, output).finally(
        () => source.return(undefined),
      );
    });
    await rename(draft, file);
    await flushFolder(dirname(file));
    return found.filter((table) => !isWanted(table)).map(({ name }) => name);
  } finally {
    await rm(draft, { force: true });
  }
}
