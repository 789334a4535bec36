// A session expires when it has been idle too long, or is too old. Each use restarts the idle time.

import { and, eq, gt, type SQL, sql } from "drizzle-orm";
import { db, inBackground, isInTransaction } from "~/platform/database";
import { config, runtime } from "~/platform/runtime/context";
import { session } from "~db/schema";

export type SessionRow = typeof session.$inferSelect;
export type SessionTimes = Pick<SessionRow, "createdAt" | "expiresAt">;
type Renewable = Pick<SessionRow, "token" | "expiresAt" | "isShared" | "replacedToken">;

/** With less time left than this, a renewal that the request did not wait for might come too late. */
const CLOSE_CALL_MS = 30_000;

/** The tokens being renewed on each pool, so that a page's parallel requests cause one write. */
const renewing = new WeakMap<object, Set<string>>();

export function idleSeconds(isShared: boolean): number {
  const { SESSION_IDLE_SECONDS, SHARED_IDLE_SECONDS } = config();
  return isShared ? Math.min(SHARED_IDLE_SECONDS, SESSION_IDLE_SECONDS) : SESSION_IDLE_SECONDS;
}

export function idleDeadline(isShared: boolean): Date {
  return new Date(Date.now() + idleSeconds(isShared) * 1000);
}

/** A session in use is written at most this often, which is also how exact its idle limit is. */
export function renewAfterSeconds(isShared: boolean): number {
  return Math.min(isShared ? 10 : 60, idleSeconds(isShared) / 10);
}

/** When the session lapses: by the idle limit or the absolute one, whichever comes first. */
export function sessionExpiresAt({ createdAt, expiresAt }: SessionTimes): number {
  return Math.min(expiresAt.getTime(), createdAt.getTime() + config().SESSION_MAX_SECONDS * 1000);
}

/** Matches the sessions that are within both time limits. */
export function isSessionLive(): SQL {
  const oldestAllowed = new Date(Date.now() - config().SESSION_MAX_SECONDS * 1000);
  return sql`(${gt(session.expiresAt, new Date())} and ${gt(session.createdAt, oldestAllowed)})`;
}

async function renew({ token, isShared }: Renewable): Promise<void> {
  const now = new Date();
  await db()
    .update(session)
    .set({ updatedAt: now, expiresAt: idleDeadline(isShared), replacedToken: null })
    .where(and(eq(session.token, token), gt(session.expiresAt, now)));
}

export function isRenewalDue({ expiresAt, isShared, replacedToken }: Renewable): boolean {
  // The first use of a new cookie always clears `replacedToken`, or a sign-out with the old cookie would end it.
  if (replacedToken) return true;
  const leftMs = expiresAt.getTime() - Date.now();
  return leftMs <= (idleSeconds(isShared) - renewAfterSeconds(isShared)) * 1000;
}

/**
 * Extends a session's idle deadline, usually after the response. It never resends the cookie,
 * because a slow response would overwrite a newer one.
 */
export async function renewSession(live: Renewable): Promise<void> {
  const { token, expiresAt } = live;
  if (expiresAt.getTime() - Date.now() < CLOSE_CALL_MS && !isInTransaction()) return renew(live);
  const tokens = renewing.get(runtime().db) ?? new Set();
  if (tokens.has(token)) return;
  renewing.set(runtime().db, tokens.add(token));
  inBackground("Session renewal", () => renew(live).finally(() => tokens.delete(token)));
}
