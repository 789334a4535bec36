import type { AuditKind } from "~/auth/audit-kinds";
import { describeRoles } from "~/auth/roles";
import type { AuditValue, auditEvent } from "~db/schema";
import type { Changes } from "./record";

interface Names {
  actor: string;
  subject: string;
  /** "their own", or "Ann's". */
  whose: string;
}

const SENTENCES: Record<AuditKind, (names: Names) => string> = {
  user_created: ({ actor, subject }) => `${actor} added ${subject}`,
  user_updated: ({ actor, whose }) => `${actor} changed ${whose} details`,
  roles_changed: ({ actor, whose }) => `${actor} changed ${whose} roles`,
  user_deactivated: ({ actor, whose }) => `${actor} deactivated ${whose} account`,
  user_reactivated: ({ actor, whose }) => `${actor} reactivated ${whose} account`,
  user_unlocked: ({ actor, whose }) => `${actor} unlocked ${whose} account`,
  invitation_sent: ({ actor, subject }) => `${actor} sent ${subject} an invitation`,
  invitation_cancelled: ({ actor, whose }) => `${actor} cancelled ${whose} invitation`,
  invitation_accepted: ({ subject }) => `${subject} accepted their invitation`,
  signed_in: ({ subject }) => `${subject} signed in`,
  signed_out: ({ subject }) => `${subject} signed out`,
  sessions_ended: ({ actor, whose }) => `${actor} ended ${whose} sessions`,
  everyone_signed_out: ({ actor }) => `${actor} signed everyone out`,
  password_changed: ({ subject }) => `${subject} changed their password`,
  password_reset_requested: ({ subject }) => `Someone asked for a reset link for ${subject}`,
  reset_link_issued: ({ actor, subject }) => `${actor} issued a reset link for ${subject}`,
  password_reset: ({ subject }) => `${subject} reset their password`,
  email_change_requested: ({ subject }) => `${subject} asked to change their email`,
  users_exported: ({ actor }) => `${actor} exported the list of users`,
  audit_exported: ({ actor }) => `${actor} exported the audit trail`,
};

const FIELD_LABELS: Record<string, string> = {
  name: "Name",
  email: "Email",
  phone: "Phone",
  roles: "Roles",
  accessEndsOn: "Last day of access",
  invited: "Invited",
  mustChangePassword: "Temporary password",
  devices: "Devices",
  rows: "Rows",
};

function describeValue(value: AuditValue): string {
  if (Array.isArray(value)) return describeRoles(value);
  if (typeof value === "boolean") return value ? "yes" : "no";
  return value ?? "none";
}

export function describeChanges(changes: Changes): string[] {
  return Object.entries(FIELD_LABELS).flatMap(([field, label]) => {
    const change = changes[field];
    if (!change) return [];
    const to = describeValue(change.to);
    return change.from === undefined
      ? `${label}: ${to}`
      : `${label} from ${describeValue(change.from)} to ${to}`;
  });
}

export function describeEvent(row: typeof auditEvent.$inferSelect): string {
  const actor = row.actorName ?? (row.ipAddress ? "First-run setup" : "The command line");
  const subject = row.subjectName ?? "";
  const whose = row.actorId === row.subjectId ? "their own" : `${subject}'s`;
  return SENTENCES[row.kind as AuditKind]({ actor, subject, whose });
}
