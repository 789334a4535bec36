import { and, between, eq, gt, isNull, lt, lte, not, type SQL, sql } from "drizzle-orm";
import { type Access, hasAccessSql, isPastLastDay } from "~/platform/access";
import { addDays, today } from "~/platform/time";
import { user } from "~db/schema";
import type { StatusFilter, UserStatus } from "../statuses";
import type { UserRow } from "./model";

const ENDING_SOON_DAYS = 14;

/** The last day that counts as ending soon. */
export function endingSoonCutoff(): string {
  return addDays(today(), ENDING_SOON_DAYS);
}

/** The SQL condition for a status. It must agree with `statusOf`. */
export function hasStatus(status: StatusFilter): SQL | undefined {
  const now = new Date();
  // Nearly everyone has signed in and still has that password, so this test usually avoids the subquery.
  const hasOne = sql`(${user.lastSignInAt} is not null and ${user.passwordEndsAt} is null or ${hasPassword()})`;
  const isLocked = gt(user.lockedUntil, now);
  const isWaiting = and(hasAccessSql(), not(hasOne));
  return {
    has_access: hasAccessSql(),
    active: and(hasAccessSql(), hasOne, sql`(${isLocked}) is not true`),
    locked: and(hasAccessSql(), hasOne, isLocked),
    ending_soon: and(
      eq(user.isActive, true),
      between(user.accessEndsOn, today(), endingSoonCutoff()),
    ),
    invited: and(isWaiting, gt(user.invitationExpiresAt, now)),
    invitation_expired: and(isWaiting, lte(user.invitationExpiresAt, now)),
    not_invited: and(isWaiting, isNull(user.invitationExpiresAt)),
    access_ended: and(eq(user.isActive, true), lt(user.accessEndsOn, today())),
    deactivated: eq(user.isActive, false),
  }[status];
}

/** Whether a `user` row has a password that works. It is not written with `exists`, which can scan the whole table. */
export function hasPassword(): SQL<boolean> {
  return sql<boolean>`coalesce((
    select "user".password_ends_at is null or "user".password_ends_at > ${new Date().toISOString()}
    from account where account.user_id = "user".id and account.password is not null limit 1
  ), false)`;
}

export function hasOpenInvitation({
  invitationExpiresAt,
}: Pick<UserRow, "invitationExpiresAt">): boolean {
  return invitationExpiresAt !== null && invitationExpiresAt > new Date();
}

/** Whether the person's password was ended or has lapsed, so that only an admin can let them back in. */
export function isShutOut(
  person: Parameters<typeof statusOf>[0] & Pick<UserRow, "passwordEndsAt">,
): boolean {
  return person.passwordEndsAt !== null && statusOf(person) === "not_invited";
}

export function isShutOutSql(): SQL | undefined {
  return and(lte(user.passwordEndsAt, new Date()), hasStatus("not_invited"));
}

export function statusOf(
  person: Access & Pick<UserRow, "invitationExpiresAt" | "lockedUntil"> & { hasPassword: boolean },
): UserStatus {
  if (!person.isActive) return "deactivated";
  if (isPastLastDay(person)) return "access_ended";
  if (person.hasPassword)
    return person.lockedUntil && person.lockedUntil > new Date() ? "locked" : "active";
  if (!person.invitationExpiresAt) return "not_invited";
  return hasOpenInvitation(person) ? "invited" : "invitation_expired";
}
