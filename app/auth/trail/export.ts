import type { SQL } from "drizzle-orm";
import { csvStream } from "~/platform/csv";
import { mapYielding } from "~/platform/pause";
import { formatForSpreadsheet } from "~/platform/time";
import type { AuditRow } from "../audit/erase";
import { recordEvent } from "../audit/record";
import { requireAdmin } from "../guards/require";
import {
  type AuditEntry,
  type AuditFilters,
  auditCondition,
  readAuditRows,
  toAuditEntry,
} from "./search";

/** Spreadsheets refer to the export's columns by position, so a new column goes last. */
const COLUMNS: Record<string, (entry: AuditEntry) => string | null> = {
  time: (entry) => entry.at.toISOString(),
  kind: (entry) => entry.kind,
  what: (entry) => entry.sentence,
  changes: (entry) => entry.changes.join("; "),
  by: (entry) => entry.actorName,
  by_id: (entry) => entry.actorId,
  about: (entry) => entry.subjectName,
  about_id: (entry) => entry.subjectId,
  address: (entry) => entry.ipAddress,
  link: (entry) => entry.href,
  local_time: (entry) => formatForSpreadsheet(entry.at),
};
const ROWS_PER_READ = 1000;

function toCells(row: AuditRow): (string | null)[] {
  const entry = toAuditEntry(row);
  return Object.values(COLUMNS).map((cellOf) => cellOf(entry));
}

async function* readCells(where: SQL | undefined): AsyncGenerator<(string | null)[][]> {
  let rows = await readAuditRows(where, ROWS_PER_READ);
  while (rows.length > 0) {
    // The next batch is fetched while this one is being written.
    const next =
      rows.length < ROWS_PER_READ ? [] : readAuditRows(where, ROWS_PER_READ, rows.at(-1)?.id);
    const [cells, later] = await Promise.all([mapYielding(rows, toCells), next]);
    yield cells;
    rows = later;
  }
}

/** Exports the audit trail as a stream, because it can be larger than memory. */
export async function exportAudit(filters: AuditFilters = {}): Promise<ReadableStream<Uint8Array>> {
  const actor = await requireAdmin();
  const where = await auditCondition(filters);
  await recordEvent({ kind: "audit_exported", actor });
  return csvStream(Object.keys(COLUMNS), readCells(where));
}
