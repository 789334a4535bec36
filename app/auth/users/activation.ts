import { type Actor, recordEvent } from "../audit/record";
import { revokeLinks } from "../links/tokens";
import { endSessionsOf } from "../sessions/end";
import { changeAsAdmin } from "./admin-change";
import type { UserRow } from "./model";
import { lockUser, writeUser } from "./store";

/** Sessions and links end in both directions, so that reactivating revives nothing. */
export async function setActive(
  actor: Actor,
  person: UserRow,
  isActive: boolean,
): Promise<UserRow> {
  if (person.isActive === isActive) return person;
  const subject = await writeUser(person, { isActive, invitationExpiresAt: null });
  await endSessionsOf(person.id);
  await revokeLinks(person.id);
  await recordEvent({ kind: isActive ? "user_reactivated" : "user_deactivated", actor, subject });
  return subject;
}

export async function deactivateUser(id: string): Promise<void> {
  await changeAsAdmin(async (actor) => setActive(actor, await lockUser(id), false));
}

export async function reactivateUser(id: string): Promise<void> {
  await changeAsAdmin(async (actor) => setActive(actor, await lockUser(id), true));
}
