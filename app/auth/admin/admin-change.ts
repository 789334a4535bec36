import { transaction } from "~/platform/database";
import { countPermanentAdmins, lockAdminChanges } from "../core/accounts/admins";
import type { Actor } from "../core/audit/record";
import { requireAdmin } from "../core/guards/guards";
import { forgetSession } from "../core/sessions/current";
import { canSignIn } from "../core/users/model";
import { readUser } from "../core/users/store";
import { AuthError } from "../errors";

async function requireStillAdmin(id: string): Promise<void> {
  const admin = await readUser(id);
  if (!canSignIn(admin) || !admin.roles.includes("admin")) throw new AuthError("AUTH_FORBIDDEN");
}

/**
 * The frame of every admin change: one transaction, one change at a time across all instances,
 * by someone who is still an admin when their turn comes, leaving a permanent admin behind.
 */
export async function changeAsAdmin<T>(change: (actor: Actor) => Promise<T>): Promise<T> {
  const actor = await requireAdmin();
  const result = await transaction(async () => {
    await lockAdminChanges();
    if (actor) await requireStillAdmin(actor.id);
    const hadAdmin = (await countPermanentAdmins()) > 0;
    const result = await change(actor);
    if (hadAdmin && (await countPermanentAdmins()) === 0) throw new AuthError("AUTH_LAST_ADMIN");
    return result;
  });
  forgetSession();
  return result;
}
