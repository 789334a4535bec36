// Every session is deleted here, except at a sign-out, where Better Auth does it (see sign-out.ts).

import { and, desc, eq, inArray, ne, not, type SQL, sql } from "drizzle-orm";
import { isAnyOf } from "~/platform/bulk-sql";
import { afterCommit, db, inBackground } from "~/platform/database";
import { runtime } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { session } from "~db/schema";
import { type EndedCredential, trackEndedCredentials } from "../endings";
import { isSessionLive, type SessionTimes, sessionExpiresAt } from "./lifetime";

const MAX_SESSIONS = 100;

type Ended = SessionTimes & { id: string; userId: string };

/** Logs sessions that have ended, and records how long each lasted. */
export function trackEndedSessions(ended: Ended[]): void {
  afterCommit(() => {
    for (const each of ended) {
      const endedAt = Math.min(sessionExpiresAt(each), Date.now());
      runtime().metrics.sessionDuration.observe(endedAt - each.createdAt.getTime());
      if (sessionExpiresAt(each) > Date.now()) continue;
      log("debug", "Session expired", { user_id: each.userId, session_id: each.id });
    }
  });
}

export const hasSessionToken = (token: string): SQL => eq(session.token, token);

export const isSessionOtherThan = (id: string | undefined): SQL =>
  id ? ne(session.id, id) : sql`true`;

/** Ends the sessions that meet all these conditions, and returns them. */
export async function endSessions(first: SQL, ...more: SQL[]): Promise<Ended[]> {
  const { id, userId, createdAt, expiresAt } = session;
  const ended = await db()
    .delete(session)
    .where(and(first, ...more))
    .returning({ id, userId, createdAt, expiresAt });
  trackEndedSessions(ended);
  return ended;
}

export async function endSessionsOf(userIds: string[], ...conditions: SQL[]): Promise<Ended[]> {
  if (userIds.length === 0) return [];
  const ended = await endSessions(isAnyOf(session.userId, userIds), ...conditions);
  const live = ended.filter((each) => sessionExpiresAt(each) > Date.now());
  trackEndedCredentials(live.map(({ userId }) => ({ userId, what: "session" })));
  return ended;
}

/** Lists the sessions that `endSessionsOf` would end. */
export async function findSessionsOf(userIds: string[]): Promise<EndedCredential[]> {
  const live = await db()
    .select({ userId: session.userId })
    .from(session)
    .where(and(isAnyOf(session.userId, userIds), isSessionLive()));
  return live.map(({ userId }) => ({ userId, what: "session" }));
}

/** Ends a person's least recently used sessions, past the most that anyone may have. */
export function endSurplusSessions(userId: string): Promise<Ended[]> {
  const surplus = db()
    .select({ id: session.id })
    .from(session)
    .where(eq(session.userId, userId))
    .orderBy(desc(session.updatedAt))
    .offset(MAX_SESSIONS);
  return endSessions(inArray(session.id, surplus));
}

export async function endLapsedSessions(limit: number): Promise<number> {
  const lapsed = db()
    .select({ id: session.id })
    .from(session)
    .where(not(isSessionLive()))
    .limit(limit);
  return (await endSessions(inArray(session.id, lapsed))).length;
}

/**
 * Ends the session that a sign-in replaces. It may be someone else's, so waiting for its lock could
 * deadlock: one that is locked is ended just after the commit instead.
 */
export async function endReplacedSession(token: string): Promise<void> {
  const unlocked = db()
    .select({ id: session.id })
    .from(session)
    .where(hasSessionToken(token))
    .for("update", { skipLocked: true });
  if ((await endSessions(inArray(session.id, unlocked))).length > 0) return;
  afterCommit(() => inBackground("Ending a session", () => endSessions(hasSessionToken(token))));
}
