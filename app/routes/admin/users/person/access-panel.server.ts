import type { UserOverview, UserStatus } from "~/auth.server";
import { hasAccess } from "~/platform/access";
import { config } from "~/platform/runtime/context";
import { formatDay, formatInstant } from "~/platform/time";
import { describeMail } from "~/routes/admin/mail-record.server";

export interface AccessView {
  status: UserStatus;
  isSecured: boolean;
  isShutOut: boolean;
  losesPasswordWithEmail: boolean;
  explanation: string;
  lastSignIn: string;
  isThrottled: boolean;
  throttle: string;
  /** Undefined for someone who cannot be mailed. */
  lastMail?: string;
  hasMailProblem: boolean;
}

function explain(overview: UserOverview): string {
  const { status, user, invitationExpiresAt, securedAt, temporaryUntil } = overview;
  const expiry = invitationExpiresAt && formatInstant(invitationExpiresAt);
  const lastDay = user.accessEndsOn && formatDay(user.accessEndsOn);
  const whyNoPassword = temporaryUntil
    ? `Their temporary password lapsed on ${formatInstant(temporaryUntil)}.`
    : securedAt
      ? `The account was secured on ${formatInstant(securedAt)}, and has no password. Only an admin can let them back in.`
      : "They have no password and no invitation.";
  const alsoNoPassword = overview.hasPassword ? "" : ` ${whyNoPassword}`;
  const explanations: Record<UserStatus, string> = {
    active: [
      lastDay
        ? `They have access until the end of ${lastDay}, ${config().TIME_ZONE} time.`
        : "They have access, with no end date.",
      user.mustChangePassword
        ? `They have a temporary password, and must replace it ${temporaryUntil ? `by ${formatInstant(temporaryUntil)}` : "first"}.`
        : "",
    ].join(" "),
    locked: "Unlock them, or give them a reset link if they have forgotten their password.",
    invited: `They have not chosen a password yet. Their invitation works until ${expiry}.`,
    invitation_expired: `They never chose a password, and their invitation expired on ${expiry}.`,
    not_invited: whyNoPassword,
    access_ended: `Their last day was ${lastDay}. Change or clear that date to let them back in.${alsoNoPassword}`,
    deactivated: `They cannot sign in until they are reactivated.${alsoNoPassword}`,
  };
  return explanations[status];
}

export function accessView(overview: UserOverview, canMail: boolean): AccessView {
  const { status, user, throttledUntil, lastMail } = overview;
  return {
    status,
    isSecured: overview.securedAt !== undefined,
    isShutOut: overview.isShutOut,
    losesPasswordWithEmail: overview.hasPassword && !hasAccess(user),
    explanation: explain(overview),
    lastSignIn: user.lastSignInAt ? formatInstant(user.lastSignInAt) : "Never",
    isThrottled: throttledUntil !== undefined,
    throttle: throttledUntil
      ? `Locked after too many wrong passwords, until ${formatInstant(throttledUntil)}`
      : "Not locked",
    lastMail: canMail ? describeMail(lastMail) : undefined,
    hasMailProblem: Boolean(lastMail?.lastError),
  };
}
