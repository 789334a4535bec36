import { eq } from "drizzle-orm";
import { randomToken } from "~/platform/crypto";
import { db, transaction } from "~/platform/database";
import { writeCookie } from "~/platform/http/cookies";
import { readBrowser } from "~/platform/http/known-browser";
import { session } from "~db/schema";
import { recordEvent } from "../audit/record";
import { betterAuthSignOut } from "../better-auth/api";
import {
  markSignOut,
  sessionTokenFromCookie,
  signedSessionCookie,
  writeSessionCookie,
} from "../sessions/cookies";
import { clearSessionCache, getSession, lockBeforeSessionWrite } from "../sessions/current";
import { discardDrafts } from "../sessions/drafts";
import {
  endSessions,
  endSessionsOf,
  hasSessionToken,
  isSessionOtherThan,
  trackEndedSessions,
} from "../sessions/end";
import { readUser } from "../users/store";

/** Ends this browser's session, and any newer session whose cookie is still on its way to the browser. */
export async function endThisSession(): Promise<void> {
  const current = await getSession();
  const token = current?.session.token ?? sessionTokenFromCookie();
  if (token) {
    await transaction(async () => {
      if (current) {
        await betterAuthSignOut(signedSessionCookie(token));
        trackEndedSessions([{ ...current.session, userId: current.user.id }]);
      }
      const [[successor]] = await Promise.all([
        endSessions(eq(session.replacedToken, token)),
        discardDrafts(current?.user.id ?? readBrowser().userId),
      ]);
      const person = current?.user ?? (successor && (await readUser(successor.userId)));
      if (person) await recordEvent({ kind: "signed_out", actor: person, subject: person });
    });
  }
  writeCookie("session", "", 0);
  clearSessionCache();
}

/**
 * Ends these people's other sessions. If this browser has one, it gets a new token, so that a stolen
 * copy of its cookie stops working.
 */
export async function endOtherSessions(userIds: string[]): Promise<void> {
  if (userIds.length === 0) return;
  const current = await getSession();
  const kept = current && userIds.includes(current.user.id) ? current.session.id : undefined;
  await endSessionsOf(userIds, isSessionOtherThan(kept));
  if (!kept) return;
  const token = randomToken(24);
  const renewed = await db()
    .update(session)
    .set({ token, replacedToken: session.token })
    .where(eq(session.id, kept));
  if (renewed.count === 0) return;
  writeSessionCookie(token, current?.session.isShared === true);
  clearSessionCache();
}

export async function signOut(): Promise<void> {
  await lockBeforeSessionWrite();
  await endThisSession();
  markSignOut();
}

/** Ends this browser's session as its idle limit would. Unlike a sign-out, it keeps unsaved typing. */
export async function expireSession(): Promise<void> {
  const current = await getSession();
  await lockBeforeSessionWrite();
  if (current) await endSessions(hasSessionToken(current.session.token));
  clearSessionCache();
}
