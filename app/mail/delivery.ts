import { and, eq, lte, sql } from "drizzle-orm";
import { runtime } from "~/platform/context";
import { unseal } from "~/platform/crypto";
import { db, transaction } from "~/platform/database";
import { log } from "~/platform/log";
import { outbox } from "~db/schema";
import { classifyFailure, type Failure } from "./smtp";

type Queued = typeof outbox.$inferSelect;

/** An outage is retried often enough to keep the 30-second promise once it ends. */
const MAX_WAIT_SECONDS = { outage: 15, deferred: 300 };

/** Sends what is due, until nothing is, the mail server is unreachable or `shouldStop` says so. */
export async function deliverDueMail(shouldStop: () => boolean): Promise<void> {
  while (!shouldStop() && (await transaction(deliverNext)));
}

/** The row stays locked while it is sent: other instances skip it, and a crash frees it at once. */
async function deliverNext(): Promise<boolean> {
  const [mail] = await db()
    .select()
    .from(outbox)
    .where(and(sql`${outbox.status} = 'queued'`, lte(outbox.nextAttemptAt, sql`now()`)))
    .orderBy(outbox.isBulk, outbox.nextAttemptAt)
    .limit(1)
    .for("update", { skipLocked: true });
  if (!mail) return false;

  const failure = await send(mail);
  await db()
    .update(outbox)
    .set({
      attempts: mail.attempts + 1,
      lastError: failure?.reason ?? null,
      ...nextState(mail, failure),
    })
    .where(eq(outbox.id, mail.id));
  report(mail, failure);
  return failure?.kind !== "outage";
}

async function send(mail: Queued): Promise<Failure | undefined> {
  if (mail.giveUpAt < new Date()) {
    return { kind: "permanent", reason: `Not delivered in time. ${mail.lastError ?? ""}`.trim() };
  }
  const body = unseal<{ text: string; html: string }>("mail", mail.sealedBody ?? "");
  if (!body) return { kind: "permanent", reason: "AUTH_SECRET changed while it was waiting." };
  try {
    await runtime().sendMail({ id: mail.id, to: mail.recipient, subject: mail.subject, ...body });
    return undefined;
  } catch (error) {
    return classifyFailure(error);
  }
}

function nextState(mail: Queued, failure: Failure | undefined) {
  if (!failure || failure.kind === "permanent") {
    return {
      status: failure ? "failed" : "sent",
      sealedBody: null,
      finishedAt: new Date(),
    } as const;
  }
  const wait = Math.min(2 ** mail.attempts, MAX_WAIT_SECONDS[failure.kind]);
  return { nextAttemptAt: sql`clock_timestamp() + make_interval(secs => ${wait})` };
}

function report(mail: Queued, failure: Failure | undefined): void {
  const fields = { mail_id: mail.id, user_id: mail.userId, reason: failure?.reason };
  if (failure?.kind === "permanent") log("error", "Mail failed", fields);
  else if (failure) log("warn", "Mail delayed", fields);
  else log("info", "Mail sent", fields);
  if (failure || mail.isBulk) return;
  runtime().metrics.mailDelivery.observe((Date.now() - mail.queuedAt.getTime()) / 1000);
}
