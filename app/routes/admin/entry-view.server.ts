import type { AuditEntry } from "~/auth.server";
import type { EntryView } from "~/components/history";
import { formatInstant } from "~/platform/time";

export function entryView({ id, sentence, changes, at, ipAddress, href }: AuditEntry): EntryView {
  const when = formatInstant(at) + (ipAddress ? ` from ${ipAddress}` : "");
  return { id, sentence, changes, when, href };
}
