import { queueMail } from "~/mail/outbox";
import { passwordChangedLetter } from "~/mail/templates";
import { revokeLinks } from "../links/tokens";
import { getPasswordHash, storePasswordHash } from "../passwords/credentials";
import { endSessionsOf } from "../sessions/end";
import type { UserRow } from "../users/model";
import { writeUser } from "../users/store";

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
