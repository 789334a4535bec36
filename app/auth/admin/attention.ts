import { and, between, eq, lt, type SQL, sql } from "drizzle-orm";
import { db } from "~/platform/database";
import { runtime } from "~/platform/runtime/context";
import { addDays, today } from "~/platform/time";
import { user } from "~db/schema";
import { countPermanentAdmins } from "../core/accounts/admins";
import { requireAdmin } from "../core/guards/guards";

const WARN_DAYS_AHEAD = 14;
const MAX_LISTED = 20;

interface Flagged {
  id: string;
  name: string;
  accessEndsOn: string | null;
}

/** Each list holds at most twenty people. */
export interface Attention {
  accessEnding: Flagged[];
  invitationExpired: Flagged[];
  mailUndelivered: Flagged[];
  hasOnlyOneAdmin: boolean;
  /** Why the automatic backups are failing, if they are. */
  backupProblem?: string;
}

/** Their latest mail was refused, or has already failed once and is waiting. */
const hasUndeliveredMail = sql`"user".id in (
  select mail.user_id from outbox mail
  where mail.status <> 'sent' and mail.last_error is not null and not exists (
    select from outbox later
    where later.user_id = mail.user_id and later.queued_at > mail.queued_at and later.status = 'sent'
  )
)`;

function activePeople(condition: SQL): Promise<Flagged[]> {
  return db()
    .select({ id: user.id, name: user.name, accessEndsOn: user.accessEndsOn })
    .from(user)
    .where(and(eq(user.isActive, true), condition))
    .orderBy(user.accessEndsOn, user.name)
    .limit(MAX_LISTED);
}

export async function getAttention(): Promise<Attention> {
  await requireAdmin();
  const [accessEnding, invitationExpired, mailUndelivered, admins] = await Promise.all([
    activePeople(between(user.accessEndsOn, today(), addDays(today(), WARN_DAYS_AHEAD))),
    activePeople(lt(user.invitationExpiresAt, new Date())),
    activePeople(hasUndeliveredMail),
    countPermanentAdmins(),
  ]);
  return {
    accessEnding,
    invitationExpired,
    mailUndelivered,
    hasOnlyOneAdmin: admins < 2,
    backupProblem: runtime().backupStatus?.().problem,
  };
}
