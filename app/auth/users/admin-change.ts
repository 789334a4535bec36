import { and, arrayContains, eq, isNull } from "drizzle-orm";
import { db, lock, transaction } from "~/platform/database";
import { user } from "~db/schema";
import type { Actor } from "../audit/record";
import { AuthError } from "../errors";
import { requireAdmin } from "../guards";
import { hasPassword } from "../passwords/credentials";
import { forgetSession } from "../sessions/current";
import { canSignIn } from "./model";
import { readUser } from "./store";

/** Admins who can sign in today and whose access has no end. Counts no further than two. */
export async function countPermanentAdmins(): Promise<number> {
  const admins = await db()
    .select({ id: user.id })
    .from(user)
    .where(
      and(
        arrayContains(user.roles, ["admin"]),
        eq(user.isActive, true),
        isNull(user.accessEndsOn),
        hasPassword,
      ),
    )
    .limit(2);
  return admins.length;
}

export function lockAdminChanges(): Promise<void> {
  return lock("gatehouse:admin-change");
}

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
