import { queueMail } from "~/mail/outbox";
import { passwordChangedLetter } from "~/mail/templates";
import { transaction } from "~/platform/database";
import { log } from "~/platform/log";
import { recordEvent } from "../audit/record";
import { AuthError, invalidInput } from "../errors";
import { requireSession } from "../guards";
import { revokeLinks } from "../links/tokens";
import { forgetSession } from "../sessions/current";
import { endSessionsOf } from "../sessions/end";
import { limitGuesses } from "../throttle/guesses";
import { canSignIn, type Person, type UserRow } from "../users/model";
import { lockUser, writeUser } from "../users/store";
import { getPasswordHash, storePasswordHash } from "./credentials";
import { verifyPassword } from "./hashing";
import { hashNewPassword } from "./policy";

/** Asks a signed-in person for their password again, and returns the hash it matched. */
export async function confirmPassword(
  person: Person,
  password: string | undefined,
): Promise<string> {
  const field = "currentPassword";
  if (!password) throw invalidInput("Enter your password", field);
  return limitGuesses(person.email, async () => {
    const hash = await getPasswordHash(person.id);
    if (hash && (await verifyPassword(hash, password))) return hash;
    log("warn", "Password confirmation failed", { user_id: person.id });
    throw new AuthError("AUTH_INVALID_CREDENTIALS", {
      message: "That is not your current password",
      field,
    });
  });
}

/** Locks the account, unless it was reset or closed while its password was being confirmed. */
export async function lockConfirmedUser(id: string, confirmedHash: string): Promise<UserRow> {
  const person = await lockUser(id);
  if (canSignIn(person) && (await getPasswordHash(id)) === confirmedHash) return person;
  throw new AuthError("AUTH_SESSION_EXPIRED");
}

/** Stores a password that its owner chose, and withdraws all that rested on the old one. */
export async function replacePassword(
  person: UserRow,
  hash: string,
  keepSession?: string,
): Promise<void> {
  const hadPassword = (await getPasswordHash(person.id)) !== undefined;
  await storePasswordHash(person.id, hash);
  await writeUser(person, { mustChangePassword: false, invitationExpiresAt: null });
  await revokeLinks(person.id);
  await endSessionsOf(person.id, { except: keepSession });
  if (!hadPassword) return;
  await queueMail([
    { userId: person.id, to: person.email, letter: passwordChangedLetter(person.name) },
  ]);
}

export async function changePassword(input: {
  currentPassword: string;
  password: string;
}): Promise<void> {
  const { user, session } = await requireSession({ allowTemporaryPassword: true });
  const oldHash = await confirmPassword(user, input.currentPassword);
  if (input.password.normalize("NFKC") === input.currentPassword.normalize("NFKC")) {
    const message = "Choose a password that is different from the current one";
    throw new AuthError("AUTH_WEAK_PASSWORD", { message, field: "password" });
  }
  const newHash = await hashNewPassword(input.password, user);

  await transaction(async () => {
    const person = await lockConfirmedUser(user.id, oldHash);
    await replacePassword(person, newHash, session.id);
    await recordEvent({ kind: "password_changed", actor: person, subject: person });
  });
  forgetSession();
}
