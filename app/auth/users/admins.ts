import { and, arrayContains } from "drizzle-orm";
import { hasAccessSql } from "~/platform/access";
import { db } from "~/platform/database";
import { user } from "~db/schema";
import type { Person } from "./model";
import { hasPassword } from "./status";

export interface Admin extends Person {
  hasPassword: boolean;
  accessEndsOn: string | null;
  /** They can sign in today, and neither their access nor their password has an end. */
  isPermanent: boolean;
}

/** Everyone with the role who has access today. */
export async function listAdmins(): Promise<Admin[]> {
  const { id, name, email, accessEndsOn, passwordEndsAt } = user;
  const admins = await db()
    .select({ id, name, email, accessEndsOn, passwordEndsAt, hasPassword: hasPassword() })
    .from(user)
    .where(and(arrayContains(user.roles, ["admin"]), hasAccessSql()));
  return admins.map((admin) => ({
    ...admin,
    isPermanent: admin.hasPassword && admin.accessEndsOn === null && admin.passwordEndsAt === null,
  }));
}

/** Whether this admin will be a permanent one as soon as they have chosen a password. */
export const isAwaitingPassword = (admin: Admin): boolean =>
  !admin.isPermanent && admin.accessEndsOn === null;

export async function countPermanentAdmins(): Promise<number> {
  return (await listAdmins()).filter((admin) => admin.isPermanent).length;
}
