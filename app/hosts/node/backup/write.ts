import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { Sql, TransactionSql } from "postgres";
import { OperatorError } from "~/platform/config";
import { appliedMigrations } from "~db/migrate";
import { END_OF_TABLE, FORMAT, type Header, listTables, prepareSession, VERSION } from "./format";

async function* contents(
  tx: TransactionSql,
  onTable: (name: string) => void,
): AsyncGenerator<string | Buffer> {
  const migrations = await appliedMigrations(tx);
  if (migrations.length === 0) {
    throw new OperatorError("There is nothing to back up: this database is new.");
  }
  const header: Header = {
    format: FORMAT,
    version: VERSION,
    createdAt: new Date().toISOString(),
    migrations,
    tables: await listTables(tx),
    sequences: await tx<Header["sequences"]>`
      select format('%I.%I', schemaname, sequencename) as name, last_value::text as value
      from pg_sequences where last_value is not null and schemaname <> 'drizzle'`,
  };
  yield `${JSON.stringify(header)}\n`;

  for (const { name, columns } of header.tables) {
    onTable(name);
    yield* await tx.unsafe(`copy ${name} (${columns.join(", ")}) to stdout`).readable();
    yield `${END_OF_TABLE}\n`;
  }
}

/** Writes one consistent snapshot while the server keeps serving. The file appears whole or not at all. */
export async function writeBackup(
  client: Sql,
  file: string,
  onTable: (name: string) => void,
): Promise<void> {
  const draft = `${file}.${process.pid}.part`;
  try {
    await client.begin("isolation level repeatable read read only", async (tx) => {
      await prepareSession(tx);
      const output = createWriteStream(draft, { flags: "wx", mode: 0o600, flush: true });
      await pipeline(contents(tx, onTable), createGzip(), output);
    });
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}
