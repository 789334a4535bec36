import type { I18n } from "~/languages/i18n";

/** To add a role, add a line here. A label with the `i18n` comment is translated, and any other stays as it is. */
export const ROLE_LABELS = {
  sales: /* i18n */ "Sales",
  kennel_staff: /* i18n */ "Kennel Staff",
  photographer: /* i18n */ "Photographer",
  admin: /* i18n */ "Admin",
} as const;

export type UserRole = keyof typeof ROLE_LABELS;

export const USER_ROLES = Object.keys(ROLE_LABELS) as UserRole[];

/** Shown beside each role's tick box. */
export const ROLE_DESCRIPTIONS: Partial<Record<UserRole, string>> = {
  sales: "Enquiries, buyers and sales",
  kennel_staff: "The dogs and their daily care",
  photographer: "Photos and videos",
  admin: "Adds and removes people, and sees who did what",
};

/** Roles are literal: `admin` does not imply any other. */
export function hasRole(user: { roles: readonly UserRole[] }, role: UserRole): boolean {
  return user.roles.includes(role);
}

export function hasAnyRole(
  user: { roles: readonly UserRole[] },
  roles: readonly UserRole[],
): boolean {
  return roles.some((role) => hasRole(user, role));
}

/** The known roles among `names`, each once, in the order above. */
export function normalizeRoles(names: readonly string[]): UserRole[] {
  return USER_ROLES.filter((role) => names.includes(role));
}

export function describeRoles(names: readonly string[]): string {
  return names.map((name) => ROLE_LABELS[name as UserRole] ?? name).join(", ");
}

export function translateRoles(roles: readonly UserRole[], i18n: I18n): string {
  return roles.map((role) => i18n.t(ROLE_LABELS[role])).join(", ");
}
