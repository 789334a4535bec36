import type { TransactionSql } from "postgres";
import { z } from "zod";

/**
 * A backup is gzipped UTF-8 text. Its first line is a JSON header. Then, for each of the header's
 * tables in order, come its rows in Postgres's COPY text format and a line `\.`.
 */
export const BACKUP_FORMAT = "gatehouse-backup";
export const BACKUP_VERSION = 1;
export const END_OF_TABLE = "\\.";

/** Names are quoted as SQL needs them. */
const tableSchema = z.object({ name: z.string(), columns: z.array(z.string()) });

export const headerSchema = z.object({
  format: z.literal(BACKUP_FORMAT),
  version: z.literal(BACKUP_VERSION),
  createdAt: z.string(),
  migrations: z.array(z.number()),
  /** The migrations of each module, by its name. */
  modules: z.record(z.string(), z.array(z.number())).optional(),
  tables: z.array(tableSchema),
  sequences: z.array(
    z.object({ name: z.string(), value: z.string(), isCalled: z.boolean().default(true) }),
  ),
  /** The materialized views that held rows. */
  filledViews: z.array(z.string()).default([]),
});

export type BackupHeader = z.output<typeof headerSchema>;
export type BackupTable = z.output<typeof tableSchema>;

/** `COPY` takes no column list for a table that has only generated columns. */
export const copyTarget = ({ name, columns }: BackupTable): string =>
  columns.length > 0 ? `${name} (${columns.join(", ")})` : name;

/** Makes values read and print alike on every server, and lifts limits meant for short queries. */
export async function setPortableFormats(tx: TransactionSql): Promise<void> {
  await tx.unsafe(`
    set local datestyle = 'ISO'; set local intervalstyle = 'postgres'; set local extra_float_digits = 3;
    set local statement_timeout = 0; set local row_security = off;
    set local idle_in_transaction_session_timeout = 0`);
}
