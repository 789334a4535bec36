import { eq } from "drizzle-orm";
import { z } from "zod";
import { runtime } from "~/platform/context";
import { writeCookie } from "~/platform/cookies";
import { db, transaction } from "~/platform/database";
import { log } from "~/platform/log";
import { user } from "~db/schema";
import { recordEvent } from "../audit/record";
import { closeSession, type OpenedSession, openSession } from "../better-auth";
import { AuthError, isAuthError } from "../errors";
import { currentPasswordField, emailField, parseInput } from "../fields";
import { getPasswordHash, storePasswordHash } from "../passwords/credentials";
import { hashPassword, isLegacyHash, verifyPassword } from "../passwords/hashing";
import { limitGuesses } from "../throttle/guesses";
import { rememberBrowser } from "../throttle/known-browser";
import { canSignIn, toUser, type User } from "../users/model";
import { lockUser } from "../users/store";
import { forgetSession, getSession } from "./current";

const credentialsSchema = z.object({ email: emailField, password: currentPasswordField });

interface Credentials {
  email: string;
  password: string;
}

export async function signIn(credentials: Credentials): Promise<User> {
  const { email, password } = parseInput(credentialsSchema, credentials);
  const { metrics } = runtime();
  const stopTimer = metrics.loginDuration.startTimer();
  try {
    const signedIn = await limitGuesses(email, () => startSession({ email, password }));
    metrics.logins.inc({ status: "success" });
    return signedIn;
  } catch (error) {
    metrics.logins.inc({ status: "failure" });
    log("warn", "Login failed", { email, reason: isAuthError(error) ? error.code : "error" });
    throw error;
  } finally {
    stopTimer();
  }
}

/** Signs in without the throttle: for `signIn`, and for someone who has just chosen the password. */
export async function startSession(credentials: Credentials): Promise<User> {
  const previous = await getSession();
  const opened = await openSession(credentials.email, credentials.password);
  try {
    const admitted = await transaction(async () => {
      const admitted = await admit(opened, credentials);
      if (previous) await closeSession(previous.session.token);
      return admitted;
    });
    opened.sendCookie();
    rememberBrowser(admitted.email);
    forgetSession();
    return admitted;
  } catch (error) {
    if (isAuthError(error)) await closeSession(opened.token);
    throw error;
  }
}

/** The account may have changed while the password was being hashed, so decide under its lock. */
async function admit(opened: OpenedSession, { email, password }: Credentials): Promise<User> {
  const person = await lockUser(opened.userId);
  const hash = await getPasswordHash(person.id);
  const isSamePassword =
    hash && (hash === opened.verifiedHash || (await verifyPassword(hash, password)));
  if (!isSamePassword || person.email !== email) throw new AuthError("AUTH_INVALID_CREDENTIALS");
  if (!canSignIn(person)) throw new AuthError("AUTH_USER_INACTIVE");

  if (isLegacyHash(hash)) {
    await storePasswordHash(person.id, await hashPassword(password));
  }
  const lastSignInAt = new Date();
  await db().update(user).set({ lastSignInAt }).where(eq(user.id, person.id));
  await recordEvent({ kind: "signed_in", actor: person, subject: person });
  return toUser({ ...person, lastSignInAt });
}

export async function signOut(): Promise<void> {
  const current = await getSession();
  if (current) {
    await transaction(async () => {
      await closeSession(current.session.token);
      await recordEvent({ kind: "signed_out", actor: current.user, subject: current.user });
    });
  }
  writeCookie("session", "", 0);
  forgetSession();
}
