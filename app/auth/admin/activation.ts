import { type Actor, recordEvent } from "../core/audit/record";
import { revokeLinks } from "../core/links/tokens";
import { endSessionsOf } from "../core/sessions/end";
import type { UserRow } from "../core/users/model";
import { lockUser, writeUser } from "../core/users/store";
import { changeAsAdmin } from "./admin-change";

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
