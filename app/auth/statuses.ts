/** What the list shows of a person, and filters by. `has_access` and `ending_soon` span the others. */
export const STATUS_LABELS = {
  has_access: "Has access",
  active: "Active",
  locked: "Locked",
  ending_soon: "Ending soon",
  invited: "Invited",
  invitation_expired: "Invitation expired",
  not_invited: "Not invited",
  access_ended: "Access ended",
  deactivated: "Deactivated",
} as const;

/** Shown in place of "Not invited" for someone whose password was ended, or has lapsed. */
export const SHUT_OUT_LABEL = "Waiting for a way back in";

export type StatusFilter = keyof typeof STATUS_LABELS;

export type UserStatus = Exclude<StatusFilter, "has_access" | "ending_soon">;
