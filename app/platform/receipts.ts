// A receipt lets a form's change happen once, however often the form is sent. The action is not
// wrapped in one transaction with it, as that would change what a module's own queries mean.

import { setTimeout as sleep } from "node:timers/promises";
import { eq, isNotNull, not, sql } from "drizzle-orm";
import type { PgUpdateSetSource } from "drizzle-orm/pg-core";
import { seal, unseal } from "~/platform/crypto";
import { db, inSeconds } from "~/platform/database";
import { whileRenewing } from "~/platform/lease";
import { context, runInContext, runtime } from "~/platform/runtime/context";
import { auditEvent, receipt } from "~db/schema";
import { digest } from "./crypto";

/** What an earlier request did with the same form. */
export interface Receipt<Answer> {
  /** Missing if that request was cut off between its change and its answer. */
  answer?: Answer;
  /** Something else has been changed since, so that answer may no longer be true. */
  isOutdated: boolean;
}

/** A request that dies, or loses the database, gives the form up after this long. */
const LEASE_SECONDS = 3;
const RENEW_MS = 1000;
const POLL_MS = 50;
export const RECEIPT_SECONDS = 600;

const isWorking = sql<boolean>`${receipt.workingUntil} > now()`;
const isKept = sql<boolean>`coalesce(${receipt.savedAt} > ${inSeconds(-RECEIPT_SECONDS)}, false)`;
const isOutdated = sql<boolean>`
  exists (select from ${receipt} later where later.saved_at > gatehouse_receipt.saved_at) or
  exists (select from ${auditEvent} where at > gatehouse_receipt.saved_at)`;

/** Waits for any request that is dealing with this form, and returns its receipt if it saved anything. */
export async function awaitReceipt<Answer>(key: string): Promise<Receipt<Answer> | undefined> {
  for (; ; await sleep(POLL_MS)) {
    const [row] = await db()
      .select({ isWorking, isKept, isOutdated, sealed: receipt.sealedAnswer })
      .from(receipt)
      .where(eq(receipt.key, key));
    if (row?.isWorking && !row.sealed) continue;
    return row?.isKept
      ? { answer: unseal("receipt", row.sealed ?? ""), isOutdated: row.isOutdated }
      : undefined;
  }
}

/** Claims a form that no request is working on or has saved. If several try at once, only one gets true. */
export async function claimReceipt(key: string): Promise<boolean> {
  const fresh = { workingUntil: inSeconds(LEASE_SECONDS), savedAt: null, sealedAnswer: null };
  const claimed = await db()
    .insert(receipt)
    .values({ key, ...fresh })
    .onConflictDoUpdate({
      target: receipt.key,
      set: fresh,
      setWhere: not(sql`(${isWorking} or ${isKept})`),
    });
  return claimed.count > 0;
}

/**
 * Uses up a token that works once, and returns whether it was unused. For a moment it can be used
 * again, so that a button may be pressed twice, unless `isFinal` ends that moment.
 */
export async function spendToken(token: string, { isFinal = false } = {}): Promise<boolean> {
  const workingUntil = inSeconds(isFinal ? -1 : LEASE_SECONDS);
  const set = { workingUntil: sql`least(${receipt.workingUntil}, ${workingUntil})` };
  const [row] = await db()
    .insert(receipt)
    .values({ key: digest(token), workingUntil })
    .onConflictDoUpdate({ target: receipt.key, set })
    .returning({ isWorking });
  return row?.isWorking === true;
}

const update = (key: string, values: PgUpdateSetSource<typeof receipt>) =>
  db().update(receipt).set(values).where(eq(receipt.key, key));

/** Runs the form's action under its claim. Each transaction of the action marks the receipt as it commits. */
export async function withReceipt<T>(key: string, act: () => Promise<T>): Promise<T> {
  const renew = update(key, { workingUntil: inSeconds(LEASE_SECONDS) }).getSQL();
  const beforeCommit = () => update(key, { savedAt: sql`clock_timestamp()` });
  // The renewal uses the spare connection, since the action may be holding the only other one.
  return whileRenewing(
    () => runtime().spare.execute(renew),
    RENEW_MS,
    () => runInContext({ ...context(), beforeCommit }, act),
  );
}

export async function storeAnswer(key: string, answer: unknown): Promise<void> {
  await update(key, { savedAt: sql`clock_timestamp()`, sealedAnswer: seal("receipt", answer) });
}

/** Frees a form that was refused, so that it can be sent again. */
export async function releaseReceipt(key: string): Promise<void> {
  await db().delete(receipt).where(eq(receipt.key, key));
}

/** For erasing: a kept response may name the person. The receipts stay, so a second press still does nothing. */
export async function forgetFormResponses(): Promise<void> {
  await db().update(receipt).set({ sealedAnswer: null }).where(isNotNull(receipt.sealedAnswer));
}
