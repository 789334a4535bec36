import { and, between, eq, gt, isNull, lt, lte, not, type SQL, sql } from "drizzle-orm";
import { addDays, today } from "~/platform/time";
import { account, user } from "~db/schema";
import { hasAccess } from "../core/users/conditions";
import type { StatusFilter } from "../statuses";

const ENDING_SOON_DAYS = 14;

/** The last day that counts as ending soon. */
export function soonUntil(): string {
  return addDays(today(), ENDING_SOON_DAYS);
}

/** `statusOf`, for a query. */
export function hasStatus(status: StatusFilter): SQL | undefined {
  const now = new Date();
  // Whoever has signed in has a password, which spares looking up nearly everyone's.
  const hasPassword = sql`(${user.lastSignInAt} is not null or exists (
    select from ${account} where ${account.userId} = ${user.id} and ${account.password} is not null))`;
  const isLocked = gt(user.lockedUntil, now);
  const isWaiting = and(hasAccess(), not(hasPassword));
  return {
    active: and(hasAccess(), hasPassword, sql`(${isLocked}) is not true`),
    locked: and(hasAccess(), hasPassword, isLocked),
    ending_soon: and(eq(user.isActive, true), between(user.accessEndsOn, today(), soonUntil())),
    invited: and(isWaiting, gt(user.invitationExpiresAt, now)),
    invitation_expired: and(isWaiting, lte(user.invitationExpiresAt, now)),
    not_invited: and(isWaiting, isNull(user.invitationExpiresAt)),
    access_ended: and(eq(user.isActive, true), lt(user.accessEndsOn, today())),
    deactivated: eq(user.isActive, false),
  }[status];
}
