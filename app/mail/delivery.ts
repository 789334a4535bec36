import { setTimeout as sleep } from "node:timers/promises";
import { and, arrayContains, eq, isNull, lte, not, or, sql } from "drizzle-orm";
import type { PgUpdateSetSource } from "drizzle-orm/pg-core";
import { hasAccessSql } from "~/platform/access";
import { unseal } from "~/platform/crypto";
import { db, secondsFromNowSql } from "~/platform/database";
import { withLeaseRenewal } from "~/platform/lease";
import { runtime } from "~/platform/runtime/context";
import { log, logError } from "~/platform/runtime/log";
import { outbox, user } from "~db/schema";
import { holdTransport, isTransportOpen, reopenTransport } from "./back-off";
import { type FailureKind, MailFailure, toFailure } from "./failures";
import { cancelledNow, isMailSetUp, type MailBody } from "./outbox";

type Queued = typeof outbox.$inferSelect;

/**
 * The longest waits, in seconds. An outage is retried often enough to keep the 30-second promise
 * once it ends. A blocked message waits longer than the transport, so that the next try is made
 * with another: the refusal may have been about this one after all.
 */
const MAX_WAIT: Record<
  Exclude<FailureKind, "permanent">,
  { message: number; transport?: number }
> = {
  outage: { message: 0, transport: 15 },
  blocked: { message: 120, transport: 60 },
  deferred: { message: 300 },
  unconfirmed: { message: 300 },
};

/** A message that is being sent is put off by this much, again and again. A crash frees it. */
const LEASE_SECONDS = 8;
const RENEW_MS = 1000;
/** A send that takes longer than this no longer holds up the next one. */
const SLOW_MS = 1000;
/** A send may wait ten minutes for its answer, but after this long admins are told that it is stuck. */
const STUCK_MS = 60_000;
const STUCK = { lastError: "The mail server has not answered for over a minute" };
const MAX_SENDS = 20;
const MAX_BULK_SENDS = 3;

const isQueued = sql`${outbox.status} = 'queued'`;
/** Someone is waiting for it, so it gets a try even during a hold, which may have been a misjudgement. */
const isAwaitingPassword = sql`(not ${outbox.isBulk} and ${outbox.attempts} = 0)`;

/** Sends what is due, until nothing is, the transport is held, or `stop` says so. */
export async function deliverDueMail(stop: AbortSignal): Promise<void> {
  const sends = new Set<Promise<unknown>>();
  try {
    while (!stop.aborted) {
      const mail = sends.size < MAX_SENDS && (await claimNext(sends.size < MAX_BULK_SENDS));
      if (mail) {
        const sending: Promise<unknown> = deliver(mail, stop)
          .catch((error) => logError("Mail delivery failed", error))
          .finally(() => sends.delete(sending));
        sends.add(sending);
      } else if (sends.size === 0) return;
      await Promise.race([...sends, sleep(SLOW_MS)]);
    }
  } finally {
    await Promise.all(sends);
  }
}

/** Takes the next message that is due. One that has not been tried yet comes before any retry. */
async function claimNext(takesBulk: boolean): Promise<Queued | undefined> {
  const next = db()
    .select({ id: outbox.id })
    .from(outbox)
    .where(
      and(
        isQueued,
        lte(outbox.nextAttemptAt, sql`now()`),
        or(isTransportOpen, isAwaitingPassword),
        takesBulk ? undefined : not(outbox.isBulk),
      ),
    )
    .orderBy(outbox.isBulk, outbox.attempts, outbox.nextAttemptAt)
    .limit(1)
    .for("update", { skipLocked: true });
  const [mail] = await db()
    .update(outbox)
    .set({ nextAttemptAt: secondsFromNowSql(LEASE_SECONDS) })
    .where(eq(outbox.id, next))
    .returning();
  return mail;
}

/**
 * Whether its person should still get it. A secured account's mailbox may be in the wrong hands, so
 * it gets nothing but a link, which only an admin can have sent.
 */
async function isStillWanted(mail: Queued): Promise<boolean> {
  const { userId, recipient, hasLink, needsAccess, needsRole } = mail;
  if (!userId || hasLink) return true;
  const isWanted = and(
    eq(user.id, userId),
    isNull(user.securedAt),
    needsAccess ? and(eq(user.email, recipient), hasAccessSql()) : undefined,
    needsRole ? arrayContains(user.roles, [needsRole]) : undefined,
  );
  return (await db().$count(user, isWanted)) > 0;
}

/** No row is locked meanwhile, so a slow mail server never holds up a change that cancels the message. */
async function deliver(mail: Queued, stop: AbortSignal): Promise<void> {
  const update = (values: PgUpdateSetSource<typeof outbox>) =>
    db()
      .update(outbox)
      .set(values)
      .where(and(eq(outbox.id, mail.id), isQueued));
  if (!(await isStillWanted(mail))) {
    await update(cancelledNow());
    return;
  }
  const cancelled = new AbortController();
  const cancel = () => cancelled.abort();
  stop.addEventListener("abort", cancel);
  const stuckAt = Date.now() + STUCK_MS;
  const renew = () =>
    update({ nextAttemptAt: secondsFromNowSql(LEASE_SECONDS), ...(Date.now() > stuckAt && STUCK) });
  const failure = await withLeaseRenewal(
    async () => (await renew()).count > 0 || cancel(),
    RENEW_MS,
    () => send(mail, cancelled.signal),
  );
  stop.removeEventListener("abort", cancel);
  if (failure?.kind === "outage" && cancelled.signal.aborted) {
    await update({ nextAttemptAt: sql`now()` });
    return;
  }
  await update({
    attempts: mail.attempts + 1,
    lastError: failure?.message ?? null,
    ...nextState(mail, failure),
  });
  report(mail, failure);
  const holdFor = failure && failure.kind !== "permanent" && MAX_WAIT[failure.kind].transport;
  if (holdFor) await holdTransport(failure.message, holdFor);
  else if (!failure) await reopenTransport();
}

async function send(mail: Queued, stop: AbortSignal): Promise<MailFailure | undefined> {
  if (mail.giveUpAt < new Date()) {
    return new MailFailure("permanent", `Not delivered in time. ${mail.lastError ?? ""}`.trim());
  }
  const body = unseal<MailBody>("mail", mail.sealedBody ?? "");
  if (!body) return new MailFailure("permanent", "AUTH_SECRET changed while it was waiting.");
  try {
    await runtime().sendMail(
      { id: mail.id, userId: mail.userId, to: mail.recipient, subject: mail.subject, ...body },
      stop,
    );
    return undefined;
  } catch (error) {
    const failure = toFailure(error);
    if (failure.kind !== "unconfirmed" || !mail.mayHaveArrived) return failure;
    return new MailFailure("permanent", `Sent twice, and never confirmed. ${failure.message}`);
  }
}

function nextState(mail: Queued, failure: MailFailure | undefined) {
  if (!failure || failure.kind === "permanent") {
    return {
      status: failure ? "failed" : "sent",
      sealedBody: null,
      isFile: !failure && !isMailSetUp(),
      finishedAt: new Date(),
    } as const;
  }
  const wait = Math.min(
    2 ** mail.attempts * (failure.kind === "blocked" ? 2 : 1),
    MAX_WAIT[failure.kind].message,
  );
  return {
    nextAttemptAt: sql`clock_timestamp() + make_interval(secs => ${wait})`,
    mayHaveArrived: mail.mayHaveArrived || failure.kind === "unconfirmed",
  };
}

function report(mail: Queued, failure: MailFailure | undefined): void {
  const fields = { mail_id: mail.id, user_id: mail.userId, reason: failure?.message };
  if (failure?.kind === "permanent") log("error", "Mail failed", fields);
  else if (failure) log("warn", "Mail delayed", fields);
  else log("info", "Mail sent", fields);
  if (failure || mail.isBulk) return;
  runtime().metrics.mailDelivery.observe((Date.now() - mail.queuedAt.getTime()) / 1000);
}
