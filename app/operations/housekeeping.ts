import { type SQL, sql } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import { recordPassedLastDays } from "~/auth/accounts/last-days";
import { sweepAudit } from "~/auth/audit/erase";
import { endLapsedSessions } from "~/auth/sessions/end";
import { MAIL_RECORD_MS } from "~/mail/outbox";
import { db, secondsFromNowSql } from "~/platform/database";
import { IDEMPOTENCY_SECONDS } from "~/platform/idempotency";
import { runtime } from "~/platform/runtime/context";
import { namedLock, outbox, receipt, temporaryStore, throttleHit, verification } from "~db/schema";

/** Small enough that no statement nears the query time-out. */
const BATCH = 5000;

/** Deletes up to `limit` rows that meet the condition, passing over any that are in use. */
async function deleteSome(table: PgTable, condition: SQL, limit: number): Promise<number> {
  const { count } = await db().execute(sql`delete from ${table} where ctid = any(array(
    select ctid from ${table} where ${condition} limit ${limit} for update skip locked))`);
  return count;
}

/** Each table whose rows expire, and which of its rows have. */
const EXPIRED: [PgTable, SQL][] = [
  [verification, sql`expires_at < now()`],
  [throttleHit, sql`expires_at < now()`],
  [temporaryStore, sql`expires_at < now()`],
  [receipt, sql`working_until < ${secondsFromNowSql(-IDEMPOTENCY_SECONDS)}`],
  [outbox, sql`status <> 'queued' and finished_at < ${secondsFromNowSql(-MAIL_RECORD_MS / 1000)}`],
  [namedLock, sql`true`],
];

/** Deletes what has expired, and records last days that have passed. Nothing relies on it for access, and instances may run it at once. */
export async function sweep(): Promise<void> {
  for (const sweepSome of [endLapsedSessions, sweepAudit])
    while ((await sweepSome(BATCH)) === BATCH);
  for (const expired of EXPIRED) while ((await deleteSome(...expired, BATCH)) === BATCH);
  await runtime().deleteMailFiles?.(({ savedAt }) => savedAt < Date.now() - MAIL_RECORD_MS);
  await recordPassedLastDays();
}
