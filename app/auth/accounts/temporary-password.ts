import type { Words } from "~/languages/i18n";
import { queueMail } from "~/mail/outbox";
import { temporaryPasswordLetter } from "~/mail/templates";
import { allInTransaction } from "~/platform/database";
import { changeAsAdmin } from "../admin-change/change";
import { hashPassword } from "../better-auth/hashing";
import { requireAdmin, requireRecentPassword } from "../guards/require";
import { describeLifetime } from "../lifetimes";
import { clearGuesses } from "../lockout/guesses";
import { moveToPasswordHistory, storePasswordHash } from "../passwords/credentials";
import { randomWords } from "../passwords/words";
import { lockUser } from "../users/store";
import { emptyPlanFor, withTemporaryPassword } from "./plan";
import { savePlan } from "./save-plans";

/** Four words are 44 bits, against the 2,400 guesses that the throttle allows in a day. */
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
    const person = await savePlan(
      actor,
      withTemporaryPassword(emptyPlanFor(await lockUser(id)), actor),
    );
    await moveToPasswordHistory([id]);
    await allInTransaction([storePasswordHash(id, hash), clearGuesses([person.email])]);
    // A secured account's mailbox may be in the wrong hands.
    if (person.securedAt) return;
    const lifetime: Words = (i18n) => describeLifetime("temporary-password", i18n);
    const letter = temporaryPasswordLetter(person.name, lifetime, actor?.name);
    await queueMail([{ userId: id, to: person.email, letter }]);
  });
  return password;
}
