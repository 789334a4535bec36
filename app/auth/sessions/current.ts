import { hasAccess } from "~/platform/access";
import { inBackground, isInTransaction } from "~/platform/database";
import { withoutGuardTracking } from "~/platform/guard-watch";
import { context, runtime, type Transaction } from "~/platform/runtime/context";
import { updateLastSeen } from "../users/last-seen";
import { toUser, type User } from "../users/model";
import { lockAdminChanges, lockUserRow } from "../users/store";
import { isSignedOutSince, sessionTokenFromCookie } from "./cookies";
import { endSessions, hasSessionToken } from "./end";
import { type FoundSession, findSession } from "./fast-path";
import { isRenewalDue, renewSession, sessionExpiresAt } from "./lifetime";

export interface SignedIn {
  user: User;
  session: FoundSession["session"];
  mayHaveDrafts: boolean;
  mayHaveEmailChange: boolean;
}

/** A session, or the reason there is none. */
type SessionState = SignedIn | "AUTH_UNAUTHORIZED" | "AUTH_SESSION_EXPIRED";

interface LookUp {
  state: Promise<SessionState>;
  transaction?: Transaction;
  isDone: boolean;
}

async function lookUp(): Promise<SessionState> {
  const token = sessionTokenFromCookie();
  if (!token) return "AUTH_UNAUTHORIZED";
  const found = await findSession(token).finally(runtime().metrics.sessionValidation.startTimer());
  if (!found) return "AUTH_SESSION_EXPIRED";
  const { session, user } = found;
  if (sessionExpiresAt(session) > Date.now() && hasAccess(user) && !isSignedOutSince(session)) {
    if (isRenewalDue(session)) await renewSession(session);
    updateLastSeen(user);
    return {
      user: toUser(user),
      session,
      mayHaveDrafts: Number(user.draftsExpireAt) > Date.now(),
      mayHaveEmailChange: Number(user.emailChangeExpiresAt) > Date.now(),
    };
  }
  // Inside a caller's transaction, deleting the expired session would take its lock out of order (see
  // users/store.ts).
  const end = () => endSessions(hasSessionToken(session.token));
  if (isInTransaction()) inBackground("Ending a session", end);
  else await end();
  return "AUTH_SESSION_EXPIRED";
}

/**
 * Whether an earlier look-up in this request can be used again. One made in another transaction may
 * have seen changes that were rolled back, and an unfinished one may be waiting for this transaction.
 */
function canShare({ transaction, isDone }: LookUp): boolean {
  return transaction === context().transaction || (!transaction && isDone);
}

/** Reads the session from the database once in each request, and never caches it across requests. */
export async function sessionState(): Promise<SessionState> {
  const { request, transaction } = context();
  if (!request || request.session === "barred") return "AUTH_UNAUTHORIZED";
  request.session = "read";
  const earlier = request.memo.get(lookUp) as LookUp | undefined;
  if (earlier && canShare(earlier)) return earlier.state;
  const own: LookUp = { state: withoutGuardTracking(lookUp), transaction, isDone: false };
  request.memo.set(lookUp, own);
  const state = await own.state;
  own.isDone = true;
  request.signedIn = typeof state === "string" ? undefined : state.user;
  return state;
}

export async function getSession(): Promise<SignedIn | undefined> {
  const state = await sessionState();
  return typeof state === "string" ? undefined : state;
}

/** Makes the rest of the request read the session again, after a change to the caller's account. */
export function clearSessionCache(): void {
  context().request?.memo.delete(lookUp);
}

/**
 * Call this before writing to this browser's session row. A caller's transaction keeps that row
 * locked and may go on to change accounts, so the locks that come earlier in the lock order are
 * taken first.
 */
export async function lockBeforeSessionWrite(): Promise<void> {
  if (!isInTransaction()) return;
  await lockAdminChanges();
  const current = await getSession();
  if (current) await lockUserRow(current.user.id);
}
