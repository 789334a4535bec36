/** What the list shows of a person, and filters by. `ending_soon` goes beside one of the others. */
export const STATUS_LABELS = {
  active: "Active",
  locked: "Locked",
  ending_soon: "Ending soon",
  invited: "Invited",
  invitation_expired: "Invitation expired",
  not_invited: "Not invited",
  access_ended: "Access ended",
  deactivated: "Deactivated",
} as const;

export type StatusFilter = keyof typeof STATUS_LABELS;

export type UserStatus = Exclude<StatusFilter, "ending_soon">;
