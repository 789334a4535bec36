import { BULK_CHANGES } from "~/auth/bulk-changes";

/** All that can be done with the people ticked in the list. */
export const BULK_CHOICES = { invite: "Invite", ...BULK_CHANGES };

export type BulkChoice = keyof typeof BULK_CHOICES;

/** The list with the filters in `query`, and with these people ticked. */
export function listPath(query: string | null, ticked: string[] = [], change?: string): string {
  const params = new URLSearchParams(query ?? "");
  for (const id of ticked) params.append("user", id);
  if (change) params.set("change", change);
  return `/admin/users${params.size > 0 ? `?${params}` : ""}`;
}
