import type { Words } from "~/languages/i18n";
import { queueMail } from "~/mail/outbox";
import { temporaryPasswordLetter } from "~/mail/templates";
import { hasAccess } from "~/platform/access";
import { changeAsAdmin } from "../admin-change/change";
import { recordEvent } from "../audit/record";
import { hashPassword } from "../better-auth/hashing";
import { invalidInput } from "../errors";
import { requireAdmin, requireRecentPassword } from "../guards/require";
import { describeLifetime, expiryOf } from "../lifetimes";
import { clearGuesses } from "../lockout/guesses";
import { lockUser, writeUser } from "../users/store";
import { retirePassword, storePasswordHash } from "./credentials";
import { endSessionsAndLinks } from "./end";
import { randomWords } from "./words";

/** That is 44 bits, against the 2,400 guesses that the throttle allows in a day. */
const WORDS = 4;

/**
 * Replaces a person's password with one that can be read aloud, and returns it. They must replace it
 * when they sign in, and it soon expires.
 */
export async function setTemporaryPassword(id: string): Promise<string> {
  await requireAdmin();
  await requireRecentPassword();
  const password = (await randomWords(WORDS)).join(" ");
  const hash = await hashPassword(password);
  await changeAsAdmin(async (actor) => {
    const person = await lockUser(id);
    if (!hasAccess(person))
      throw invalidInput(`${person.name} has no access, so a password would not work`);
    const subject = await writeUser(await endSessionsAndLinks(person), {
      mustChangePassword: true,
      passwordEndsAt: expiryOf("temporary-password"),
      passwordShownTo: actor?.id ?? null,
    });
    await retirePassword(id);
    await storePasswordHash(id, hash);
    await clearGuesses(subject.email);
    await recordEvent({ kind: "temporary_password_set", actor, subject });
    // A secured account's mailbox may be in the wrong hands.
    if (subject.securedAt) return;
    const lifetime: Words = (i18n) => describeLifetime("temporary-password", i18n);
    const letter = temporaryPasswordLetter(subject.name, lifetime, actor?.name);
    await queueMail([{ userId: id, to: subject.email, letter }]);
  });
  return password;
}
