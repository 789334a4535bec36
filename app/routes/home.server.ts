import type { UserStatus } from "~/auth/statuses";
import type { Attention } from "~/auth.server";
import type { CheckResult } from "~/platform/runtime/runtime";
import { formatDay } from "~/platform/time";
import { countOf } from "~/text";

export interface Concern {
  text: string;
  to: string;
  label: string;
  /** Makes the link a button that posts this to `to`. */
  intent?: string;
}

const FAILING: Record<string, string> = {
  backup: "Backups are failing",
  mail: "Mail is not getting through",
  database: "The database has a fault",
};

const AWAITED: Partial<Record<UserStatus, string>> = {
  invited: "is still invited",
  invitation_expired: "needs a new invitation",
  not_invited: "has no password or invitation",
};

/** A last line for a list that leaves people off, with a link to all of them. */
function andMore(shown: { total: number }[], to: string): Concern[] {
  const rest = (shown[0]?.total ?? 0) - shown.length;
  return rest > 0 ? [{ text: `And ${countOf(rest, "more", "more")}.`, to, label: "See all" }] : [];
}

export function concernsOf(attention: Attention, findings: CheckResult[] = []): Concern[] {
  const about = (id: string, text: string) => ({ text, to: `/admin/users/${id}`, label: "Open" });
  const reinvite = (id: string, text: string) => ({
    ...about(id, text),
    label: "Send a new invitation",
    intent: "invite",
  });
  const [second] = attention.awaitedAdmins;
  const lone = "There is only one admin with permanent access.";
  const loneAdmin = second
    ? about(
        second.id,
        `${lone} ${second.name} ${AWAITED[second.status] ?? "has a temporary password"}, and will be the second once they have chosen a password.`,
      )
    : {
        text: `${lone} Add a second, so that someone can always get in.`,
        to: "/admin/users/new",
        label: "Add a user",
      };
  const toSystem = (text: string) => ({ text, to: "/admin/system", label: "Open" });
  const isExpired = (id: string) => attention.invitationExpired.some((each) => each.id === id);
  const hasAsked = (id: string) => attention.accessRequested.some((each) => each.id === id);
  return [
    ...findings
      .filter(({ verdict }) => verdict === "broken")
      .map(({ subject }) => toSystem(`${FAILING[subject]}. Tell whoever looks after the server.`)),
    ...(attention.isDiskLow
      ? [toSystem("The server's disk is nearly full. Tell whoever looks after it.")]
      : []),
    ...attention.accessRequested.map(({ id, name }) =>
      isExpired(id)
        ? reinvite(id, `${name}'s invitation has expired, and they have asked for a new one.`)
        : about(id, `${name} has no password, and has asked to be let in.`),
    ),
    ...andMore(attention.accessRequested, "/admin/audit?kind=access_requested"),
    ...attention.shutOut
      .filter(({ id }) => !hasAsked(id))
      .map(({ id, name }) =>
        about(id, `${name} has no password, and is waiting for a way back in.`),
      ),
    ...andMore(attention.shutOut, "/admin/users?status=not_invited"),
    ...attention.locked.map(({ id, name }) =>
      about(id, `${name} is locked out after too many wrong passwords.`),
    ),
    ...andMore(attention.locked, "/admin/users?status=locked"),
    ...attention.resetRequested.map(({ id, name }) =>
      about(id, `${name} has asked for a password reset link.`),
    ),
    ...andMore(attention.resetRequested, "/admin/audit?kind=password_reset_requested"),
    ...attention.emailChangeRequested.map(({ id, name, newEmail }) =>
      about(id, `${name} has asked to change their email to ${newEmail}.`),
    ),
    ...andMore(attention.emailChangeRequested, "/admin/audit?kind=email_change_requested"),
    ...(attention.hasOnlyOneAdmin ? [loneAdmin] : []),
    ...attention.mailUndelivered.map(({ id, name }) =>
      about(id, `Mail to ${name} has not been delivered.`),
    ),
    ...andMore(attention.mailUndelivered, "/admin/system"),
    ...attention.invitationExpired
      .filter(({ id }) => !hasAsked(id))
      .map(({ id, name }) => reinvite(id, `${name}'s invitation has expired.`)),
    ...andMore(attention.invitationExpired, "/admin/users?status=invitation_expired"),
    ...attention.accessEnding.map(({ id, name, accessEndsOn }) =>
      about(id, `${name}'s access ends on ${formatDay(accessEndsOn ?? "")}.`),
    ),
    ...andMore(attention.accessEnding, "/admin/users?status=ending_soon"),
  ];
}
