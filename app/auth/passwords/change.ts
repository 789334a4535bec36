import { queueMail } from "~/mail/outbox";
import { passwordChangedLetter } from "~/mail/templates";
import { recordEvent } from "../audit/record";
import { verifyPassword } from "../better-auth/hashing";
import { AuthError, invalidInput } from "../errors";
import { isInPasswordGracePeriod, requireSession } from "../guards/require";
import { endLinks } from "../links/tokens";
import { endOtherSessions } from "../sign-in/sign-out";
import type { Account, UserRow } from "../users/model";
import { changeAccount, writeUser } from "../users/store";
import { confirmPassword, lockConfirmedUser } from "./confirm";
import {
  getPasswordHash,
  listPasswordHashes,
  retirePasswords,
  storePasswordHash,
} from "./credentials";
import { hashNewPassword } from "./policy";

/** Gives someone the password that they chose, which `store` saves. It ends their links and other sessions. */
export async function replacePassword(person: Account, store: () => Promise<void>): Promise<void> {
  await retirePasswords([person.id]);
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
 * Checks and hashes the password that someone has chosen. A former one of theirs is refused, as a lost
 * phone or an admin may know it. With `mayKeepOwn`, it can be their current one, unless that is temporary.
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

/** Whether a change of password must give the old one: not straight after signing in with a temporary one. */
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

  await changeAccount(async () => {
    const person = await lockConfirmedUser(user.id, oldHash ?? "");
    // Only someone with a temporary password is excused from giving it, and a reset may have replaced it.
    if (isExcused && !person.mustChangePassword) throw new AuthError("AUTH_SESSION_EXPIRED");
    await replacePassword(person, () => storePasswordHash(person.id, newHash));
    await recordEvent({ kind: "password_changed", actor: person, subject: person });
  });
}
