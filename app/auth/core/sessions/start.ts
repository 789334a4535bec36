import { eq } from "drizzle-orm";
import { AuthError, isAuthError } from "~/auth/errors";
import { db, transaction } from "~/platform/database";
import { user } from "~db/schema";
import { recordEvent } from "../audit/record";
import { getPasswordHash, storePasswordHash } from "../passwords/credentials";
import { hashPassword, isLegacyHash, verifyPassword } from "../passwords/hashing";
import { rememberBrowser } from "../throttle/known-browser";
import type { User } from "../users/model";
import { canSignIn, toUser } from "../users/model";
import { lockUser } from "../users/store";
import type { OpenedSession } from "./better-auth";
import { closeSession, openSession } from "./better-auth";
import { forgetSession, getSession } from "./current";

export interface Credentials {
  email: string;
  password: string;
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
