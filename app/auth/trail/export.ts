import type { SQL } from "drizzle-orm";
import { csvStream } from "~/platform/csv";
import { mapWithPauses } from "~/platform/pause";
import { formatForSpreadsheet } from "~/platform/time";
import type { AuditRow } from "../audit/erase";
import { recordEvent } from "../audit/record";
import { requireAdmin } from "../guards/require";
import { type AuditEntry, type AuditFilters, auditCondition, readRows, toEntry } from "./search";

/** Spreadsheets refer to these by position, so a new column goes last. */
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
  const entry = toEntry(row);
  return Object.values(COLUMNS).map((cellOf) => cellOf(entry));
}

async function* readCells(where: SQL | undefined): AsyncGenerator<(string | null)[][]> {
  let rows = await readRows(where, ROWS_PER_READ);
  while (rows.length > 0) {
    // The next rows are on their way while these are written.
    const next = rows.length < ROWS_PER_READ ? [] : readRows(where, ROWS_PER_READ, rows.at(-1)?.id);
    const [cells, later] = await Promise.all([mapWithPauses(rows, toCells), next]);
    yield cells;
    rows = later;
  }
}

/** Streamed, because the trail can be larger than memory. */
export async function exportAudit(filters: AuditFilters = {}): Promise<ReadableStream<Uint8Array>> {
  const actor = await requireAdmin();
  const where = await auditCondition(filters);
  await recordEvent({ kind: "audit_exported", actor });
  return csvStream(Object.keys(COLUMNS), readCells(where));
}
