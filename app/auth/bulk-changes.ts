import { ROLE_LABELS, USER_ROLES, type UserRole } from "./roles";

export type BulkChange = "deactivate" | "reactivate" | `add:${UserRole}` | `remove:${UserRole}`;

const BULK_CHANGES = Object.fromEntries([
  ...USER_ROLES.map((role) => [`add:${role}`, `Add the ${ROLE_LABELS[role]} role`]),
  ...USER_ROLES.map((role) => [`remove:${role}`, `Remove the ${ROLE_LABELS[role]} role`]),
  ["deactivate", "Deactivate"],
  ["reactivate", "Reactivate"],
]) as Record<BulkChange, string>;

export function isBulkChange(value: unknown): value is BulkChange {
  return typeof value === "string" && Object.hasOwn(BULK_CHANGES, value);
}

/** Every bulk action that the user list offers for the ticked people. */
export const BULK_CHOICES = { invite: "Invite", ...BULK_CHANGES };

export type BulkChoice = keyof typeof BULK_CHOICES;
