import { changeAsAdmin } from "../admin-change/change";
import { type Actor, recordEvent } from "../audit/record";
import { clearGuesses } from "../lockout/guesses";
import { endEveryWayIn, endSessionsAndLinks } from "../passwords/end";
import type { UserRow } from "../users/model";
import { lockUser, writeUser } from "../users/store";

/** Reactivating ends sessions and links too, so that none from before can come back. */
export async function setActive(
  actor: Actor,
  person: UserRow,
  isActive: boolean,
): Promise<UserRow> {
  if (person.isActive === isActive) return person;
  const subject = await writeUser(await endSessionsAndLinks(person), { isActive });
  await recordEvent({ kind: isActive ? "user_reactivated" : "user_deactivated", actor, subject });
  return subject;
}

export async function deactivateUser(id: string): Promise<void> {
  await changeAsAdmin(async (actor) => setActive(actor, await lockUser(id), false));
}

export async function reactivateUser(id: string): Promise<void> {
  await changeAsAdmin(async (actor) => setActive(actor, await lockUser(id), true));
}

export function unlockUser(id: string): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const subject = await lockUser(id);
    if (await clearGuesses(subject.email))
      await recordEvent({ kind: "user_unlocked", actor, subject });
  });
}

/**
 * For a lost phone or a leaked password. The mailbox may be in the wrong hands too, so nothing is
 * mailed, and Forgot password does nothing until an admin has let the person back in.
 */
export function secureUser(id: string): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const person = await endEveryWayIn(await lockUser(id));
    const subject = await writeUser(person, { securedAt: new Date() });
    await recordEvent({ kind: "user_secured", actor, subject });
  });
}
