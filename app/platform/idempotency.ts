// An idempotency record (a row of `gatehouse_receipt`) lets a form's change happen once, however often
// the form is sent. The action is not wrapped in one transaction with the record, because a module's
// plain queries must commit as they go.

import { setTimeout as sleep } from "node:timers/promises";
import { eq, isNotNull, not, sql } from "drizzle-orm";
import type { PgUpdateSetSource } from "drizzle-orm/pg-core";
import { db, secondsFromNowSql } from "~/platform/database";
import { withLeaseRenewal } from "~/platform/lease";
import { context, runInContext, runtime } from "~/platform/runtime/context";
import { auditEvent, receipt } from "~db/schema";
import { digest, seal, unseal } from "./crypto";

/** The outcome of an earlier request that posted the same form. */
export interface IdempotencyRecord<Answer> {
  /** The response is missing if that request died between saving its change and answering. */
  answer?: Answer;
  /** Something else has changed since, so the stored response may no longer be true. */
  isOutdated: boolean;
}

/** The claim of a request that dies, or loses the database, lapses after this long. */
const LEASE_SECONDS = 3;
const RENEW_MS = 1000;
const POLL_MS = 50;
export const IDEMPOTENCY_SECONDS = 600;

const isWorking = sql<boolean>`${receipt.workingUntil} > now()`;
const isKept = sql<boolean>`coalesce(${receipt.savedAt} > ${secondsFromNowSql(-IDEMPOTENCY_SECONDS)}, false)`;
const isOutdated = sql<boolean>`
  exists (select from ${receipt} later where later.saved_at > gatehouse_receipt.saved_at) or
  exists (select from ${auditEvent} where at > gatehouse_receipt.saved_at)`;

/** Waits for any request that is handling this form, and returns its record if it saved anything. */
export async function awaitIdempotencyRecord<Answer>(
  key: string,
): Promise<IdempotencyRecord<Answer> | undefined> {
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
export async function claimIdempotencyKey(key: string): Promise<boolean> {
  const fresh = {
    workingUntil: secondsFromNowSql(LEASE_SECONDS),
    savedAt: null,
    sealedAnswer: null,
  };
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
export async function consumeFormToken(token: string, { isFinal = false } = {}): Promise<boolean> {
  const workingUntil = secondsFromNowSql(isFinal ? -1 : LEASE_SECONDS);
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

/** Runs the form's action while renewing its claim. Each transaction of the action marks the record as saved when it commits. */
export async function withIdempotencyKey<T>(key: string, act: () => Promise<T>): Promise<T> {
  const renew = update(key, { workingUntil: secondsFromNowSql(LEASE_SECONDS) }).getSQL();
  const beforeCommit = () => update(key, { savedAt: sql`clock_timestamp()` });
  // The renewal uses the spare connection, since the action may be holding the only other one.
  return withLeaseRenewal(
    () => runtime().spare.execute(renew),
    RENEW_MS,
    () => runInContext({ ...context(), beforeCommit }, act),
  );
}

export async function storeResponse(key: string, answer: unknown): Promise<void> {
  await update(key, { savedAt: sql`clock_timestamp()`, sealedAnswer: seal("receipt", answer) });
}

/** Frees a form that was refused, so that it can be sent again. */
export async function releaseIdempotencyKey(key: string): Promise<void> {
  await db().delete(receipt).where(eq(receipt.key, key));
}

/**
 * Deletes the stored responses when a person is erased, as one may name them. The records stay, so a
 * double submit still changes nothing.
 */
export async function forgetFormResponses(): Promise<void> {
  await db().update(receipt).set({ sealedAnswer: null }).where(isNotNull(receipt.sealedAnswer));
}
