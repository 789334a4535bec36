import type { Attention } from "~/auth.server";
import { formatDay } from "~/platform/time";

export interface Concern {
  text: string;
  to?: string;
  label?: string;
}

export function concernsOf(attention: Attention): Concern[] {
  const about = (id: string, text: string) => ({ text, to: `/admin/users/${id}`, label: "Open" });
  const loneAdmin = {
    text: "There is only one admin with permanent access. Add a second, so that someone can always get in.",
    to: "/admin/users/new",
    label: "Add a user",
  };
  const failingBackups = {
    text: `Backups are failing. Tell whoever looks after the server: ${attention.backupProblem}`,
  };
  return [
    ...(attention.backupProblem ? [failingBackups] : []),
    ...attention.locked.map(({ id, name }) =>
      about(id, `${name} is locked out after too many wrong passwords.`),
    ),
    ...attention.resetRequested.map(({ id, name }) =>
      about(id, `${name} has asked for a password reset link.`),
    ),
    ...attention.emailChangeRequested.map(({ id, name, newEmail }) =>
      about(id, `${name} has asked to change their email to ${newEmail}.`),
    ),
    ...(attention.hasOnlyOneAdmin ? [loneAdmin] : []),
    ...attention.mailUndelivered.map(({ id, name }) =>
      about(id, `Mail to ${name} has not been delivered.`),
    ),
    ...attention.invitationExpired.map(({ id, name }) =>
      about(id, `${name}'s invitation has expired.`),
    ),
    ...attention.accessEnding.map(({ id, name, accessEndsOn }) =>
      about(id, `${name}'s access ends on ${formatDay(accessEndsOn ?? "")}.`),
    ),
  ];
}
