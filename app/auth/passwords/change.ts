import { queueMail } from "~/mail/outbox";
import { passwordChangedLetter } from "~/mail/templates";
import { recordEvent } from "../audit/record";
import { verifyPassword } from "../better-auth/hashing";
import { AuthError, invalidInput } from "../errors";
import { isInPasswordGracePeriod, requireSession } from "../guards/require";
import { endLinks } from "../links/tokens";
import { endOtherSessions } from "../sign-in/sign-out";
import type { Account, UserRow } from "../users/model";
import { accountTransaction, writeUser } from "../users/store";
import { confirmPassword, lockConfirmedUser } from "./confirm";
import {
  getPasswordHash,
  listPasswordHashes,
  moveToPasswordHistory,
  storePasswordHash,
} from "./credentials";
import { hashNewPassword } from "./policy";

/** Gives someone the password that they chose, which `store` saves. It ends their links and other sessions. */
export async function replacePassword(person: Account, store: () => Promise<void>): Promise<void> {
  await moveToPasswordHistory([person.id]);
  await store();
  await writeUser(person, {
    mustChangePassword: false,
    invitationExpiresAt: null,
    passwordEndsAt: null,
    securedAt: null,
  });
  await Promise.all([endLinks([person.id]), endOtherSessions([person.id])]);
  if (!person.hasPassword) return;
  await queueMail([
    { userId: person.id, to: person.email, letter: passwordChangedLetter(person.name) },
  ]);
}

/**
 * Checks and hashes a password that someone has chosen. It refuses their former passwords, which a
 * thief or an admin may know. With `mayKeepOwn` it accepts their current password, unless that is a
 * temporary one.
 */
export async function hashChosenPassword(
  person: Pick<UserRow, "id" | "name" | "email" | "mustChangePassword">,
  password: string,
  { mayKeepOwn = false } = {},
): Promise<string> {
  const newHash = await hashNewPassword(password, person);
  const refusal = (message: string) =>
    new AuthError("AUTH_WEAK_PASSWORD", { message, field: "password" });
  const [current, all] = await Promise.all([
    getPasswordHash(person.id),
    listPasswordHashes(person.id),
  ]);
  if (current && (await verifyPassword(current, password))) {
    if (mayKeepOwn && !person.mustChangePassword) return newHash;
    throw refusal(/* i18n */ "Choose a password that is different from the current one");
  }
  for (const hash of all.filter((each) => each !== current)) {
    if (!(await verifyPassword(hash, password))) continue;
    throw refusal(
      /* i18n */ "You have used that password before, so someone else may know it. Choose a different one",
    );
  }
  return newHash;
}

/** Whether the form must ask for the current password. It need not, straight after a sign-in with a temporary password. */
export async function needsCurrentPassword(): Promise<boolean> {
  const { user } = await requireSession({ allowTemporaryPassword: true });
  return !(user.mustChangePassword && (await isInPasswordGracePeriod()));
}

export async function changePassword(input: {
  currentPassword?: string;
  password: string;
}): Promise<void> {
  const { user } = await requireSession({ allowTemporaryPassword: true });
  if (user.mustChangePassword && !(await getPasswordHash(user.id)))
    throw invalidInput(/* i18n */ "Your temporary password has lapsed. Ask an admin for a new one");
  const isExcused = input.currentPassword === undefined && !(await needsCurrentPassword());
  const oldHash = isExcused
    ? await getPasswordHash(user.id)
    : await confirmPassword(user, input.currentPassword);
  const newHash = await hashChosenPassword(user, input.password);

  await accountTransaction(async () => {
    const person = await lockConfirmedUser(user.id, oldHash ?? "");
    // Only someone with a temporary password may omit it, and a reset may have replaced that password meanwhile.
    if (isExcused && !person.mustChangePassword) throw new AuthError("AUTH_SESSION_EXPIRED");
    await replacePassword(person, () => storePasswordHash(person.id, newHash));
    await recordEvent({ kind: "password_changed", actor: person, subject: person });
  });
}
