import { canMail, queueMail } from "~/mail/outbox";
import { newAdminLetter } from "~/mail/templates";
import { transaction } from "~/platform/database";
import type { Actor } from "../audit/record";
import { AuthError } from "../errors";
import { requireAdmin, requireRecentPassword, requireSessionStillLive } from "../guards/require";
import { clearSessionCache } from "../sessions/current";
import { isAwaitingPassword, isPermanentAdmin, listAdmins } from "../users/admins";
import type { Account } from "../users/model";
import { lockAdminChanges } from "../users/store";
import { findCredentialsShownToAdmins, revokeShownCredentials } from "./hand-overs";

/** The time limit for an admin's transaction is long, because a large import or an erasure needs it. */
const TIME_LIMIT = { seconds: 600 };

/** The refusal for a change that would leave no permanent admin, given the admins before and after it. */
export function lastAdminError(
  actor: Actor,
  before: Account[],
  after: Account[],
): AuthError | undefined {
  if (!before.some(isPermanentAdmin) || after.some(isPermanentAdmin)) return undefined;
  const waiting = after.find((admin) => isAwaitingPassword(admin) && admin.id !== actor?.id);
  const wasInvited = before.some((admin) => admin.id === waiting?.id && !admin.hasPassword);
  const message =
    waiting &&
    `This would leave no active admin with permanent access. ${waiting.name} ${wasInvited ? "is still invited, and " : ""}counts once they have chosen a password`;
  return new AuthError("AUTH_LAST_ADMIN", { message });
}

/** If a change has made new admins, requires a recent password and mails the existing admins. */
async function announceNewAdmins(actor: Actor, before: Account[], after: Account[]): Promise<void> {
  const known = new Set(before.map(({ id }) => id));
  const added = after.filter(({ id }) => !known.has(id));
  if (added.length === 0) return;
  await requireRecentPassword();
  const told = before.filter((admin) => admin.hasPassword);
  await queueMail(
    told.map(({ id, name, email }) => ({
      userId: id,
      to: email,
      role: "admin",
      letter: newAdminLetter(name, added, actor?.name),
    })),
  );
}

/** A link that cannot be mailed is shown to the admin, and is as good as that person's password. */
export async function requirePasswordToShowLinks(people: { email: string }[]): Promise<void> {
  if (people.some(({ email }) => !canMail(email))) await requireRecentPassword();
}

/**
 * Runs an admin's change in one transaction, one at a time across all instances. It checks again
 * that the caller is an admin, and rolls back if no permanent admin would be left.
 */
export async function changeAsAdmin<T>(change: (actor: Actor) => Promise<T>): Promise<T> {
  const actor = await requireAdmin();
  const result = await transaction(async () => {
    await lockAdminChanges();
    const [before] = await Promise.all([listAdmins(), requireSessionStillLive()]);
    if (actor && !before.some(({ id }) => id === actor.id)) throw new AuthError("AUTH_FORBIDDEN");
    const result = await change(actor);
    const after = await listAdmins();
    const refusal = lastAdminError(actor, before, after);
    if (refusal) throw refusal;
    await revokeShownCredentials(await findCredentialsShownToAdmins(before, after));
    await announceNewAdmins(actor, before, after);
    return result;
  }, TIME_LIMIT);
  clearSessionCache();
  return result;
}
