import { and, eq, lte, sql } from "drizzle-orm";
import { unseal } from "~/platform/crypto";
import { db, transaction } from "~/platform/database";
import { runtime } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { outbox } from "~db/schema";
import { holdTransport, isTransportOpen, reopenTransport } from "./back-off";
import { type FailureKind, MailFailure, toFailure } from "./failures";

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

/** Sends what is due, until nothing is, the transport is held, or `stop` says so. */
export async function deliverDueMail(stop: AbortSignal): Promise<void> {
  while (!stop.aborted && (await transaction(() => deliverNext(stop))));
}

/** The row stays locked while it is sent: other instances skip it, and a crash frees it at once. */
async function deliverNext(stop: AbortSignal): Promise<boolean> {
  const [mail] = await db()
    .select()
    .from(outbox)
    .where(
      and(sql`${outbox.status} = 'queued'`, lte(outbox.nextAttemptAt, sql`now()`), isTransportOpen),
    )
    .orderBy(outbox.isBulk, outbox.nextAttemptAt)
    .limit(1)
    .for("update", { skipLocked: true });
  if (!mail) return false;
  // A host that ended this transaction under a slow send would have the message sent again.
  await db().execute(sql`set local idle_in_transaction_session_timeout = 0`);

  const failure = await send(mail, stop);
  if (failure?.kind === "outage" && stop.aborted) return false;
  await db()
    .update(outbox)
    .set({
      attempts: mail.attempts + 1,
      lastError: failure?.message ?? null,
      ...nextState(mail, failure),
    })
    .where(eq(outbox.id, mail.id));
  report(mail, failure);

  const holdFor = failure && failure.kind !== "permanent" && MAX_WAIT[failure.kind].transport;
  if (holdFor) await holdTransport(failure.message, holdFor);
  else if (!failure) await reopenTransport();
  return !holdFor;
}

async function send(mail: Queued, stop: AbortSignal): Promise<MailFailure | undefined> {
  if (mail.giveUpAt < new Date()) {
    return new MailFailure("permanent", `Not delivered in time. ${mail.lastError ?? ""}`.trim());
  }
  const body = unseal<{ text: string; html: string }>("mail", mail.sealedBody ?? "");
  if (!body) return new MailFailure("permanent", "AUTH_SECRET changed while it was waiting.");
  try {
    await runtime().sendMail(
      { id: mail.id, to: mail.recipient, subject: mail.subject, ...body },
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
