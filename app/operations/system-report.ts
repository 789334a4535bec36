import { eq, sql } from "drizzle-orm";
import { invalidInput } from "~/auth/errors";
import { requireAdmin, requireRole } from "~/auth/guards/require";
import { explainMailError } from "~/mail/explain";
import { canMail, isMailSetUp, lastMailTo, type MailRecord, queueMail } from "~/mail/outbox";
import { testLetter } from "~/mail/templates";
import { db } from "~/platform/database";
import { runtime } from "~/platform/runtime/context";
import type { CheckResult } from "~/platform/runtime/runtime";
import { outbox } from "~db/schema";
import { databaseChecks, runChecks } from "./checks/all";
import { checkDatabase } from "./checks/database";
import { checkMail, lastDeliveries } from "./checks/mail";
import { checkHttps } from "./checks/network";

/** Short, as someone is waiting for the page. */
const SMTP_WAIT_SECONDS = 4;

export interface SystemReport {
  version: string;
  /** What `gatehouse doctor` would print. */
  findings: CheckResult[];
  mail: {
    waiting: number;
    oldestQueuedAt?: Date;
    /** Why the newest delayed message is waiting. */
    problem?: string;
    /** In the last 30 days. */
    failed: number;
    /** The last message to the admin who is asking, such as a test. */
    lastToSelf?: MailRecord;
  };
}

async function summarizeQueue(): Promise<SystemReport["mail"]> {
  const { status, queuedAt, lastError } = outbox;
  const isQueued = eq(status, "queued");
  const [queue] = await db()
    .select({
      waiting: sql<number>`count(*) filter (where ${isQueued})::int`,
      failed: sql<number>`count(*) filter (where ${status} = 'failed' and ${lastError} is not null)::int`,
      oldest: sql`min(${queuedAt}) filter (where ${isQueued})`.mapWith(queuedAt),
      problem: sql<
        string | null
      >`(array_agg(${lastError} order by ${queuedAt} desc) filter (where ${isQueued} and ${lastError} is not null))[1]`,
    })
    .from(outbox)
    .where(sql`${status} <> 'sent'`);
  const { waiting = 0, failed = 0, oldest, problem } = queue ?? {};
  return {
    waiting,
    failed,
    oldestQueuedAt: oldest ?? undefined,
    problem: problem ? explainMailError(problem) : undefined,
  };
}

export async function getSystemReport(): Promise<SystemReport> {
  const admin = await requireAdmin();
  const { config, hostChecks, version } = runtime();
  const [findings, queue, lastToSelf] = await Promise.all([
    runChecks({
      ...databaseChecks(),
      ...hostChecks,
      mail: async () =>
        checkMail(config, { waitSeconds: SMTP_WAIT_SECONDS }, await lastDeliveries()),
      https: () => checkHttps(config),
    }),
    summarizeQueue(),
    admin ? lastMailTo(admin.id) : undefined,
  ]);
  return { version, findings, mail: { ...queue, lastToSelf } };
}

/** The System page's findings about backups, mail and the database, without waiting for the mail server. */
export async function getMainFindings(): Promise<CheckResult[]> {
  await requireAdmin();
  const { config, hostChecks, db } = runtime();
  return runChecks({
    ...(hostChecks.backup && { backup: hostChecks.backup }),
    mail: async () => checkMail(config, {}, await lastDeliveries()),
    database: () => checkDatabase(db.$client),
  });
}

/** Mails the signed-in admin through the outbox, as any other message would go. */
export async function sendTestMail(): Promise<void> {
  const { id, name, email } = await requireRole("admin");
  if (!canMail(email))
    throw invalidInput(isMailSetUp() ? "Your own address cannot be mailed" : "Mail is not set up");
  await queueMail([{ userId: id, to: email, letter: testLetter(name) }]);
}
