import { and, desc, eq, isNull } from "drizzle-orm";
import { db } from "~/platform/database";
import { formatInstant } from "~/platform/time";
import { auditEvent } from "~db/schema";
import { describeChanges, describeEvent } from "../audit/describe";
import { requireActor } from "../guards/require";
import type { AuditEntry } from "./search";

const HISTORY_SIZE = 100;

/** A module's audit row, without the network address that only admins may see. */
export interface HistoryEntry
  extends Pick<
    AuditEntry,
    "id" | "at" | "kind" | "sentence" | "changes" | "actorId" | "actorName"
  > {
  /** `at` in words, in `TIME_ZONE`. */
  when: string;
}

/** What modules recorded for this `target.href`, newest first. */
export async function getHistory(href: string): Promise<HistoryEntry[]> {
  await requireActor();
  if (typeof href !== "string" || href.includes("\0")) return [];
  const rows = await db()
    .select()
    .from(auditEvent)
    .where(and(eq(auditEvent.href, href), isNull(auditEvent.subjectId)))
    .orderBy(desc(auditEvent.at), desc(auditEvent.id))
    .limit(HISTORY_SIZE);
  return rows.map((row) => {
    const { id, at, kind, actorId, actorName } = row;
    const [sentence, changes] = [
      describeEvent(row),
      describeChanges(row.changes, { inParts: true }),
    ];
    return { id, at, when: formatInstant(at), kind, sentence, changes, actorId, actorName };
  });
}
