import { and, eq, isNull } from "drizzle-orm";
import { formatInstant } from "~/platform/time";
import { auditEvent } from "~db/schema";
import { requireActor } from "../guards/require";
import { type AuditEntry, readEntries } from "./search";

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
  const isIts = and(eq(auditEvent.href, href), isNull(auditEvent.subjectId));
  return (await readEntries(isIts, HISTORY_SIZE)).map(
    ({ id, at, kind, sentence, changes, actorId, actorName }) => {
      return { id, at, when: formatInstant(at), kind, sentence, changes, actorId, actorName };
    },
  );
}
