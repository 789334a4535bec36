import { and, eq, isNull } from "drizzle-orm";
import { formatInstant } from "~/platform/time";
import { auditEvent } from "~db/schema";
import { describeChanges } from "../audit/describe";
import { requireActor } from "../guards/require";
import { type AuditEntry, abridge, readRows, toEntry } from "./search";

const HISTORY_SIZE = 100;

/** A module's audit row, without the network address that only admins may see. */
export interface HistoryEntry
  extends Omit<AuditEntry, "subjectId" | "subjectName" | "ipAddress" | "href"> {
  /** `at` in words, in `TIME_ZONE`. */
  when: string;
}

/** What modules recorded for this `target.href`, newest first. */
export async function getHistory(href: string): Promise<HistoryEntry[]> {
  await requireActor();
  if (typeof href !== "string" || href.includes("\0")) return [];
  const isModules = and(eq(auditEvent.href, href), isNull(auditEvent.subjectId));
  return (await readRows(isModules, HISTORY_SIZE)).map((row) => {
    const { id, at, kind, sentence, actorId, actorName } = toEntry(row);
    const changes = describeChanges(row.changes, { inParts: true });
    return abridge({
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
