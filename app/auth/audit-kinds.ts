/**
 * Every kind of audit row: its name in the log, and its sentence on the audit page. In a sentence,
 * {whose} is "their own" or "Ann's".
 */
export const AUDIT_KINDS = {
  user_created: ["User created", "{actor} added {subject}"],
  user_updated: ["User updated", "{actor} changed {whose} details"],
  roles_changed: ["Roles changed", "{actor} changed {whose} roles"],
  user_deactivated: ["User deactivated", "{actor} deactivated {whose} account"],
  user_reactivated: ["User reactivated", "{actor} reactivated {whose} account"],
  access_ended: ["Access ended", "{subject}'s last day has passed"],
  user_locked: ["User locked", "{subject}'s account was locked by too many wrong passwords"],
  user_unlocked: ["User unlocked", "{actor} unlocked {whose} account"],
  user_secured: ["Account secured", "{actor} secured {whose} account"],
  user_erased: ["User erased", "{actor} erased a person's details"],
  email_passed_on: ["Email passed on", "{actor} passed {whose} email on to someone new"],
  temporary_password_set: ["Temporary password set", "{actor} gave {subject} a temporary password"],
  access_requested: [
    "Access requested",
    "Someone asked for a way in for {subject}, who has no password",
  ],
  invitation_sent: ["Invitation sent", "{actor} sent {subject} an invitation"],
  invitation_cancelled: ["Invitation cancelled", "{actor} cancelled {whose} invitation"],
  invitation_accepted: ["Invitation accepted", "{subject} accepted their invitation"],
  signed_in: ["User logged in", "{subject} signed in"],
  signed_out: ["User logged out", "{subject} signed out"],
  sessions_ended: ["Sessions ended", "{actor} ended {whose} sessions"],
  everyone_signed_out: ["Everyone signed out", "{actor} signed everyone out"],
  password_changed: ["Password changed", "{subject} changed their password"],
  password_reset_requested: [
    "Password reset requested",
    "Someone asked for a reset link for {subject}",
  ],
  reset_link_issued: ["Reset link issued", "{actor} issued a reset link for {subject}"],
  password_reset: ["Password reset completed", "{subject} reset their password"],
  email_change_requested: ["Email change requested", "{subject} asked to change their email"],
  users_exported: ["Users exported", "{actor} exported the list of users"],
  audit_exported: ["Audit trail exported", "{actor} exported the audit trail"],
  backup_restored: ["Backup restored", "{actor} restored a backup"],
  sign_in_reopened: ["Sign-in reopened", "{actor} reopened sign-in after a restore"],
  // No code writes this kind of audit row any more, but stored rows have it.
  restore_notice_dismissed: [
    "Restore notice dismissed",
    "{actor} dismissed the notice of a restore",
  ],
} as const;

export type AuditKind = keyof typeof AUDIT_KINDS;

/** The name of each audit kind on pages, which say "sign in". The log says "logged in", as the specification requires. */
export const AUDIT_LABELS: Record<string, string> = Object.fromEntries(
  Object.entries(AUDIT_KINDS).map(([kind, [name]]) => [kind, name.replace("logged", "signed")]),
);
