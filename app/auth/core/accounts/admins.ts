import { and, arrayContains, eq, isNull } from "drizzle-orm";
import { db, lock } from "~/platform/database";
import { user } from "~db/schema";
import { hasPassword } from "../passwords/credentials";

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
