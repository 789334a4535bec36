import { and, eq, gt, sql } from "drizzle-orm";
import { isAuthError } from "~/auth/errors";
import { digest } from "~/platform/crypto";
import { db } from "~/platform/database";
import { throttleHit } from "~db/schema";
import { type Allowance, clientNetwork, draw, giveBack, keep } from "./allowances";
import { knownBrowserId } from "./known-browser";

/** A known browser draws on none of a stranger's allowances, so a stranger cannot lock it out. */
function allowancesFor(account: string, browser: string | undefined): Allowance[] {
  if (browser) {
    return [
      { name: "browser", subject: `${account}:${browser}`, limit: 5, minutes: 15 },
      { name: "known browsers", subject: account, limit: 50, minutes: 60 },
    ];
  }
  const network = clientNetwork();
  return [
    { name: "account and address", subject: `${account}:${network}`, limit: 5, minutes: 15 },
    { name: "account", subject: account, limit: 50, minutes: 60 },
    { name: "address", subject: network, limit: 100, minutes: 15 },
  ];
}

/** Runs a password check within the limits. Only a wrong password uses them up. */
export async function limitGuesses<T>(email: string, check: () => Promise<T>): Promise<T> {
  const account = digest(email);
  const allowances = allowancesFor(account, knownBrowserId(email));
  const attemptId = await draw({ allowances, account, isPending: true });
  let settle = giveBack;
  try {
    return await check();
  } catch (error) {
    if (isAuthError(error, "AUTH_INVALID_CREDENTIALS")) settle = keep;
    throw error;
  } finally {
    await settle(attemptId);
  }
}

/** Returns whether there was anything to clear. */
export async function clearGuesses(email: string): Promise<boolean> {
  const cleared = await db()
    .delete(throttleHit)
    .where(eq(throttleHit.account, digest(email)));
  return cleared.count > 0;
}

/** When the last of this account's used-up allowances reopens, if any is used up. */
export async function throttledUntil(email: string): Promise<Date | undefined> {
  const usedUp = await db()
    .select({ reopensAt: sql`min(${throttleHit.expiresAt})`.mapWith(throttleHit.expiresAt) })
    .from(throttleHit)
    .where(and(eq(throttleHit.account, digest(email)), gt(throttleHit.expiresAt, sql`now()`)))
    .groupBy(throttleHit.key)
    .having(sql`count(*) >= max(${throttleHit.allowance})`)
    .orderBy(sql`1 desc`);
  return usedUp[0]?.reopensAt;
}
