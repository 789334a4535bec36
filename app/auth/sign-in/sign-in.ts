import { and, eq } from "drizzle-orm";
import { z } from "zod";
import type { Words } from "~/languages/i18n";
import { hasAccess } from "~/platform/access";
import { allInTransaction, db, transaction } from "~/platform/database";
import { trackGuard } from "~/platform/guard-watch";
import { isSharedComputer, rememberBrowser } from "~/platform/http/known-browser";
import { passLanguageToSession } from "~/platform/language";
import { requestContext, runtime } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { formatDay } from "~/platform/time";
import { account, user } from "~db/schema";
import { recordEvent } from "../audit/record";
import { betterAuthSignIn, type NewSession } from "../better-auth/api";
import { verifyPassword } from "../better-auth/hashing";
import { AuthError, isAuthError } from "../errors";
import { currentPasswordField, emailField, parseInput } from "../fields";
import { limitGuesses } from "../lockout/guesses";
import { sessionTokenFromCookie, signOutMark, writeSessionCookie } from "../sessions/cookies";
import { clearSessionCache, lockBeforeSessionWrite } from "../sessions/current";
import {
  endReplacedSession,
  endSessions,
  endSurplusSessions,
  hasSessionToken,
} from "../sessions/end";
import { idleDeadline } from "../sessions/lifetime";
import { requireSignInOpen } from "../users/closed";
import { hasPasswordEnded, toUser, type User, type UserRow } from "../users/model";

const MAX_USER_AGENT_LENGTH = 400;

export interface Credentials {
  email: string;
  password: string;
  /** The "This is a shared computer" box. If it is left out, the browser's last choice holds. */
  shared?: boolean;
}

interface SessionOptions {
  /** Takes this attempt off the count of wrong passwords. It commits with the sign-in. */
  uncountGuess?(): Promise<void>;
  /** The hash that the caller has just made of this password, which saves hashing it a second time. */
  knownHash?: string;
}

/** Signs in without the throttle: for `signIn`, and for someone who has just chosen the password. */
export async function startSession(
  credentials: Credentials,
  { uncountGuess, knownHash }: SessionOptions,
): Promise<User> {
  const previous = sessionTokenFromCookie() ?? null;
  await lockBeforeSessionWrite();
  const isShared = credentials.shared ?? isSharedComputer();
  const opened = await betterAuthSignIn(
    { ...credentials, knownHash },
    {
      isShared,
      expiresAt: idleDeadline(isShared),
      signOutMark: signOutMark(),
      replacedToken: previous,
      ipAddress: requestContext().address,
      userAgent: requestContext().header("user-agent")?.slice(0, MAX_USER_AGENT_LENGTH),
    },
  );
  try {
    const admitted = await transaction(async () => {
      // These are sent together to save round trips. If `admit` refuses, they are all rolled back.
      const [locked] = await allInTransaction([
        lockWithPassword(opened.user.id),
        requireSignInOpen(),
        noteSignIn(opened.user.id),
        recordEvent({ kind: "signed_in", actor: opened.user, subject: opened.user }),
        previous && endReplacedSession(previous),
        endSurplusSessions(opened.user.id),
        uncountGuess?.(),
      ]);
      const person = await admit(locked, opened, credentials);
      writeSessionCookie(opened.token, isShared);
      rememberBrowser(person.email, { userId: person.id, isShared });
      passLanguageToSession(person.language);
      return person;
    });
    clearSessionCache();
    return admitted;
  } catch (error) {
    if (isAuthError(error)) await endSessions(hasSessionToken(opened.token));
    throw error;
  }
}

const noteSignIn = async (userId: string) =>
  db().update(user).set({ lastSignInAt: new Date() }).where(eq(user.id, userId));

function noAccess({ isActive, accessEndsOn }: UserRow): AuthError {
  if (!isActive || !accessEndsOn) return new AuthError("AUTH_USER_INACTIVE");
  const message: Words = (i18n) =>
    i18n.t("Your account has been deactivated. Your access ended on {day}", {
      day: formatDay(accessEndsOn, i18n.language),
    });
  return new AuthError("AUTH_USER_INACTIVE", { message });
}

/** The account may have changed while the password was being hashed, so decide under its lock. */
async function admit(
  locked: WithPassword | undefined,
  opened: NewSession,
  { email, password }: Credentials,
): Promise<User> {
  const { person, hash } = locked ?? {};
  const isSamePassword =
    hash && (hash === opened.verifiedHash || (await verifyPassword(hash, password)));
  if (!isSamePassword || person?.email !== email || hasPasswordEnded(person))
    throw new AuthError("AUTH_INVALID_CREDENTIALS");
  if (!hasAccess(person)) throw noAccess(person);
  return toUser({ ...person, lastSignInAt: new Date() });
}

const credentialsSchema = z.object({
  email: emailField,
  password: currentPasswordField,
  shared: z.boolean().optional(),
});

export function signIn(credentials: Credentials): Promise<User> {
  return trackGuard(async () => {
    const { email, password, shared } = parseInput(credentialsSchema, credentials);
    const { metrics } = runtime();
    const stopTimer = metrics.loginDuration.startTimer();
    try {
      const signedIn = await limitGuesses(email, (uncountGuess) =>
        startSession({ email, password, shared }, { uncountGuess }),
      );
      metrics.logins.inc({ status: "success" });
      return signedIn;
    } catch (error) {
      metrics.logins.inc({ status: "failure" });
      log("warn", "Login failed", { email, reason: isAuthError(error) ? error.code : "error" });
      throw error;
    } finally {
      stopTimer();
    }
  });
}

interface WithPassword {
  person: UserRow;
  hash: string | null;
}

/**
 * Locks a person and their password together. Were only the person locked, a query that had waited
 * would return the old password.
 */
async function lockWithPassword(userId: string): Promise<WithPassword | undefined> {
  const [found] = await db()
    .select({ person: user, hash: account.password })
    .from(user)
    .innerJoin(account, and(eq(account.userId, user.id), eq(account.providerId, "credential")))
    .where(eq(user.id, userId))
    .for("no key update");
  return found;
}
