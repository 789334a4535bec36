import type { SQL } from "drizzle-orm";
import { csvStream } from "~/platform/csv";
import { formatForSpreadsheet } from "~/platform/time";
import { recordEvent } from "../audit/record";
import { requireAdmin } from "../guards/require";
import { type AuditEntry, type AuditFilters, auditCondition, readEntries } from "./search";

const COLUMNS = [
  "time",
  "kind",
  "what",
  "changes",
  "by",
  "by_id",
  "about",
  "about_id",
  "address",
  "link",
  "local_time",
];
const ROWS_PER_READ = 500;
function toCells(entry: AuditEntry): (string | null)[] {
  const { at, kind, sentence, changes, actorName, actorId, subjectName, subjectId, ipAddress } =
    entry;
  return [
    at.toISOString(),
    kind,
    sentence,
    changes.join("; "),
    actorName,
    actorId,
    subjectName,
    subjectId,
    ipAddress,
    entry.href,
    formatForSpreadsheet(at),
  ];
}

async function* readRows(where: SQL | undefined): AsyncGenerator<(string | null)[][]> {
  let entries = await readEntries(where, ROWS_PER_READ);
  while (entries.length > 0) {
    yield entries.map(toCells);
    entries = await readEntries(where, ROWS_PER_READ, entries.at(-1)?.id);
  }
}

/** Streamed, because the trail can be larger than memory. */
export async function exportAudit(filters: AuditFilters = {}): Promise<ReadableStream<Uint8Array>> {
  const actor = await requireAdmin();
  const where = await auditCondition(filters);
  await recordEvent({ kind: "audit_exported", actor });
  return csvStream(COLUMNS, readRows(where));
}
