import { and, eq, gt, like, type SQL, sql } from "drizzle-orm";
import { isMailSetUp } from "~/mail/outbox";
import { hasAccessSql } from "~/platform/access";
import { awaitAll, db } from "~/platform/database";
import { runtime } from "~/platform/runtime/context";
import { auditEvent, user } from "~db/schema";
import type { AuditKind } from "../audit-kinds";
import { requireAdmin } from "../guards/require";
import type { UserStatus } from "../statuses";
import { isAwaitingPassword, isPermanentAdmin, listAdmins } from "../users/admins";
import { hasStatus, isShutOutSql, statusOf } from "../users/status";

const MAX_LISTED = 20;

interface Flagged {
  id: string;
  name: string;
  accessEndsOn: string | null;
  /** How many people match in all, including those past the list's limit. */
  total: number;
}

/** Each list holds at most twenty people. */
export interface Attention {
  locked: Flagged[];
  /** People who asked for a reset link that cannot be mailed to them. */
  resetRequested: Flagged[];
  /** People who used Forgot password, but have no password and no working invitation. */
  accessRequested: Flagged[];
  /** People whose account was secured, or whose temporary password lapsed, and who have not been let back in. */
  shutOut: Flagged[];
  emailChangeRequested: (Flagged & { newEmail: string })[];
  accessEnding: Flagged[];
  invitationExpired: Flagged[];
  mailUndelivered: Flagged[];
  hasOnlyOneAdmin: boolean;
  /** Admins who do not count yet, because they have not chosen a password. */
  awaitedAdmins: { id: string; name: string; status: UserStatus }[];
  /** The server's disk is full, or nearly. */
  isDiskLow: boolean;
  /** Why the automatic backups are failing, if they are. */
  backupProblem?: string;
}

/** Matches users whose latest mail was refused, or has failed once and is waiting for a retry. */
const hasUndeliveredMail = sql`"user".id in (
  select mail.user_id from outbox mail
  where mail.status <> 'sent' and mail.last_error is not null and not exists (
    select from outbox later
    where later.user_id = mail.user_id and later.queued_at > mail.queued_at and later.status = 'sent'
  )
)`;

const flagged = { id: user.id, name: user.name, accessEndsOn: user.accessEndsOn };
const total = sql`count(*) over ()`.mapWith(Number);

function activePeople(condition: SQL | undefined): Promise<Flagged[]> {
  return db()
    .select({ ...flagged, total })
    .from(user)
    .where(and(eq(user.isActive, true), condition))
    .orderBy(user.accessEndsOn, user.name)
    .limit(MAX_LISTED);
}

/**
 * Finds each person's latest request of this kind in the past week. `isAnswer` is a condition on
 * the audit row `later` that says it has been dealt with.
 */
function openRequests(kind: AuditKind, isAnswer: SQL, only?: SQL) {
  const { subjectId, at } = auditEvent;
  return db()
    .select({
      ...flagged,
      total,
      newEmail: sql<string>`(array_agg(${auditEvent.changes} #>> '{email,to}' order by ${at} desc))[1]`,
    })
    .from(auditEvent)
    .innerJoin(user, eq(user.id, subjectId))
    .where(
      and(
        eq(auditEvent.kind, kind),
        gt(at, sql`now() - interval '7 days'`),
        hasAccessSql(),
        only,
        sql`not exists (select from audit_event later where later.subject_id = ${subjectId} and later.at > ${at} and (${isAnswer}))`,
      ),
    )
    .groupBy(user.id)
    .orderBy(user.name)
    .limit(MAX_LISTED);
}

export async function getAttention(): Promise<Attention> {
  await requireAdmin();
  const hasMail = isMailSetUp();
  const isBackIn = sql`later.kind in ('reset_link_issued', 'invitation_sent', 'temporary_password_set', 'password_reset', 'signed_in')`;
  const isChanged = sql`later.kind in ('user_updated', 'roles_changed') and later.changes -> 'email' is not null`;
  const cannotBeMailed = hasMail ? like(user.email, "%.invalid") : undefined;
  const { admins, ...found } = await awaitAll({
    locked: activePeople(hasStatus("locked")),
    resetRequested: openRequests("password_reset_requested", isBackIn, cannotBeMailed),
    accessRequested: openRequests("access_requested", isBackIn),
    shutOut: activePeople(isShutOutSql()),
    emailChangeRequested: hasMail ? [] : openRequests("email_change_requested", isChanged),
    accessEnding: activePeople(hasStatus("ending_soon")),
    invitationExpired: activePeople(hasStatus("invitation_expired")),
    mailUndelivered: hasMail ? activePeople(hasUndeliveredMail) : [],
    admins: listAdmins(),
  });
  return {
    ...found,
    hasOnlyOneAdmin: admins.filter(isPermanentAdmin).length < 2,
    awaitedAdmins: admins
      .filter(isAwaitingPassword)
      .map((admin) => ({ id: admin.id, name: admin.name, status: statusOf(admin) })),
    isDiskLow: (runtime().diskSpace?.()?.state ?? "ok") !== "ok",
    backupProblem: runtime().backupStatus?.().problem,
  };
}
