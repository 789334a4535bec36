// The cookies that say who is signed in here: the session, and the mark of the last sign-out.

import { createHmac } from "node:crypto";
import { isSameSecret, randomToken } from "~/platform/crypto";
import { latestCookie, writeCookie } from "~/platform/http/cookies";
import { config } from "~/platform/runtime/context";

const DAY_SECONDS = 24 * 3600;
const MAX_MARK_LENGTH = 16;

/** The exact cookie value that Better Auth would write for this token. */
export function signedSessionCookie(token: string): string {
  const signature = createHmac("sha256", config().AUTH_SECRET).update(token).digest("base64");
  return `${token}.${signature}`;
}

/** The token in this browser's session cookie, if its signature is valid. That session may have ended. */
export function sessionTokenFromCookie(): string | undefined {
  const cookie = latestCookie("session") ?? "";
  const token = cookie.slice(0, cookie.indexOf("."));
  return isSameSecret(cookie, signedSessionCookie(token)) ? token : undefined;
}

/**
 * On a shared computer the cookie ends with the browser. Elsewhere it outlives its session, so that
 * it never needs renewing, and so that we can say "expired" and not just "please login".
 */
export function writeSessionCookie(token: string, isShared: boolean): void {
  const maxAge = isShared ? undefined : config().SESSION_MAX_SECONDS + 30 * DAY_SECONDS;
  writeCookie("session", signedSessionCookie(token), maxAge);
}

/**
 * A slow response can deliver a session cookie after the browser has signed out. So each sign-out
 * stores a new random mark in the browser, and a session from before that mark is refused.
 */
export function markSignOut(): void {
  writeCookie("signed-out", randomToken(6), 400 * DAY_SECONDS);
}

export function signOutMark(): string | null {
  return latestCookie("signed-out")?.slice(0, MAX_MARK_LENGTH) || null;
}

/**
 * Whether this browser has signed out since the session began: its mark is then no longer the one that
 * the session recorded. A request with no mark passes, because a program may send the session's cookie alone.
 */
export function isSignedOutSince(session: { signOutMark: string | null }): boolean {
  const mark = signOutMark();
  return mark !== null && mark !== session.signOutMark;
}
