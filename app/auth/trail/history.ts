import { and, eq, isNull } from "drizzle-orm";
import { formatInstant } from "~/platform/time";
import { auditEvent } from "~db/schema";
import { describeFields } from "../audit/describe";
import { requireActor } from "../guards/require";
import { type AuditEntry, readAuditRows, toAuditEntry, truncateAuditEntry } from "./search";

const HISTORY_SIZE = 100;

/** A module's audit row, without the network address that only admins may see. */
export interface HistoryEntry
  extends Omit<AuditEntry, "subjectId" | "subjectName" | "ipAddress" | "href"> {
  /** The entry's time in words, in `TIME_ZONE`. */
  when: string;
}

/** What modules recorded for this `target.href`, newest first. It gives the values of only the `fields` named, each under its label. */
export async function getHistory(
  href: string,
  { fields = {} }: { fields?: Record<string, string> } = {},
): Promise<HistoryEntry[]> {
  await requireActor();
  if (typeof href !== "string" || href.includes("\0")) return [];
  const isModules = and(eq(auditEvent.href, href), isNull(auditEvent.subjectId));
  return (await readAuditRows(isModules, HISTORY_SIZE)).map((row) => {
    const { id, at, kind, sentence, actorId, actorName } = toAuditEntry(row);
    const changes = describeFields(row.changes, fields);
    return truncateAuditEntry({
      id,
      at,
      when: formatInstant(at),
      kind,
      sentence,
      changes,
      actorId,
      actorName,
    });
  });
}
