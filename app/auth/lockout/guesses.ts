import { and, eq, gt, isNotNull, isNull, not, sql } from "drizzle-orm";
import { isMailSetUp } from "~/mail/outbox";
import { isAnyOf } from "~/platform/bulk-sql";
import { digest } from "~/platform/crypto";
import { afterCommit, commitBatch, db, inBackground, isInTransaction } from "~/platform/database";
import { findKnownBrowser } from "~/platform/http/known-browser";
import { requestContext } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { auditEvent, throttleHit, user } from "~db/schema";
import { AUDIT_KINDS } from "../audit-kinds";
import { isAuthError } from "../errors";
import { type AttemptLimit, clientNetwork, countAttempt, uncountAttempt } from "./allowances";

/**
 * The limits on guessing this account's password. A browser where it has signed in has limits of
 * its own, so a stranger cannot lock it out.
 */
function allowancesFor(email: string): AttemptLimit[] {
  const [account, network] = [digest(email), clientNetwork()];
  const strangers = [
    { name: "account and address", subject: `${account}:${network}`, limit: 5, minutes: 15 },
    { name: "account", subject: account, limit: 50, minutes: 60 },
    { name: "address", subject: network, limit: 100, minutes: 15 },
  ];
  const browser = findKnownBrowser(email);
  if (!browser) return strangers;
  const known = [
    { name: "browser", subject: `${account}:${browser.id}`, limit: 5, minutes: 15 },
    { name: "known browsers", subject: account, limit: 50, minutes: 60 },
  ];
  // Securing an account makes the throttle forget its known browsers. This statement checks that too,
  // to save a round trip.
  const isForgotten = sql`exists (select from ${user} where email = ${email}
    and browsers_known_since > ${browser.signedInAt.toISOString()})`;
  return [
    ...known.map((allowance) => ({ ...allowance, onlyIf: not(isForgotten) })),
    ...strangers.map((allowance) => ({ ...allowance, onlyIf: isForgotten })),
  ];
}

/** The query for when this account's lockout ends. It has no row if there is no lockout. */
function selectLockoutEnd(email: string) {
  return db()
    .select({ reopensAt: sql`min(${throttleHit.expiresAt})`.mapWith(throttleHit.expiresAt) })
    .from(throttleHit)
    .where(
      and(
        eq(throttleHit.account, digest(email)),
        gt(throttleHit.expiresAt, sql`now()`),
        isNull(throttleHit.pendingUntil),
      ),
    )
    .groupBy(throttleHit.key)
    .having(sql`count(*) >= max(${throttleHit.allowance})`)
    .orderBy(sql`1 desc`)
    .limit(1);
}

export async function throttledUntil(email: string): Promise<Date | undefined> {
  return (await selectLockoutEnd(email))[0]?.reopensAt;
}

/**
 * Counts a wrong password and, if that locks an account, marks it and writes the audit row. It is
 * the same three statements with or without an account, so that the time taken tells nothing.
 */
async function countWrongGuess(attemptId: string, email: string): Promise<void> {
  const [locked] = await commitBatch(
    sql`select from ${user} where email = ${email} for no key update`,
    sql`update ${throttleHit} set pending_until = null where attempt_id = ${attemptId}`,
    sql`
        with locked as (
          update ${user} set locked_until = reopens.at from (${selectLockoutEnd(email)}) reopens (at)
          where email = ${email} and coalesce(locked_until < now(), true) returning id, name
        )
        insert into ${auditEvent} (kind, subject_id, subject_name, ip_address)
        select 'user_locked', id, name, ${requestContext().address} from locked returning subject_id`,
  );
  if (locked) log("warn", AUDIT_KINDS.user_locked[0], { user_id: locked.subject_id, email });
}

/**
 * Runs a password check within the limits. Only a wrong password uses them up.
 * Each guess is counted before it is checked, and taken back if it was right. To save a round trip,
 * `check` may do that itself, by calling `uncountGuess` inside its own transaction.
 */
export async function limitGuesses<T>(
  email: string,
  check: (uncountGuess: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const account = digest(email);
  const allowances = allowancesFor(email);
  const remedy = isMailSetUp()
    ? /* i18n */ "A password reset or an admin can get you in sooner"
    : /* i18n */ "An admin can get you in sooner";
  const attemptId = await countAttempt({ allowances, account, remedy, isPending: true });
  let settle: (() => Promise<void>) | undefined = () => uncountAttempt(attemptId);
  async function uncountGuess(): Promise<void> {
    await uncountAttempt(attemptId);
    afterCommit(() => {
      settle = undefined;
    });
  }
  try {
    return await check(uncountGuess);
  } catch (error) {
    if (isAuthError(error, "AUTH_INVALID_CREDENTIALS"))
      settle = () => countWrongGuess(attemptId, email);
    throw error;
  } finally {
    // Recording the outcome may need a lock that the caller's transaction holds, so inside a
    // transaction it is not awaited.
    if (settle && isInTransaction()) inBackground("Counting a guess", settle);
    else await settle?.();
  }
}

/** Forgets the wrong passwords for these emails, and returns whether there were any. */
export async function clearGuesses(emails: string[]): Promise<boolean> {
  const accounts = emails.map((email) => digest(email));
  const [, cleared] = await Promise.all([
    db()
      .update(user)
      .set({ lockedUntil: null })
      .where(and(isAnyOf(user.email, emails), isNotNull(user.lockedUntil))),
    db().delete(throttleHit).where(isAnyOf(throttleHit.account, accounts)),
  ]);
  return cleared.count > 0;
}
