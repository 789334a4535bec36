import type { AuditEntry } from "~/auth.server";
import { formatInstant } from "~/platform/time";

export interface EntryView {
  id: number;
  sentence: string;
  changes: string;
  detail: string;
  href?: string;
}

export function entryView({ id, sentence, changes, at, ipAddress, href }: AuditEntry): EntryView {
  const detail = formatInstant(at) + (ipAddress ? ` from ${ipAddress}` : "");
  return { id, sentence, changes: changes.join(" · "), detail, href: href ?? undefined };
}
