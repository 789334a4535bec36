import { and, arrayContains } from "drizzle-orm";
import { hasAccess, hasAccessSql } from "~/platform/access";
import { user } from "~db/schema";
import type { Account } from "./model";
import { selectAccounts } from "./store";

export const isAdmin = (account: Account): boolean =>
  account.roles.includes("admin") && hasAccess(account);

/** A permanent admin can sign in today with a password of their own, and has no last day. */
export const isPermanentAdmin = (admin: Account): boolean =>
  admin.hasPassword && !admin.mustChangePassword && admin.accessEndsOn === null;

/** Whether this admin will be a permanent one as soon as they have chosen a password. */
export const isAwaitingPassword = (admin: Account): boolean =>
  !isPermanentAdmin(admin) && admin.accessEndsOn === null;

/** Lists everyone with the Admin role who has access today. */
export function listAdmins(): Promise<Account[]> {
  return selectAccounts(and(arrayContains(user.roles, ["admin"]), hasAccessSql()));
}
