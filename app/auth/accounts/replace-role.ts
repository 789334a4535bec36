import { and, arrayContains, isNull } from "drizzle-orm";
import { listOf } from "~/text";
import { user } from "~db/schema";
import { changeAsAdmin } from "../admin-change/change";
import { invalidInput } from "../errors";
import type { UserRole } from "../roles";
import { lockAccounts } from "../users/store";
import { emptyPlanFor, withEdit } from "./plan";
import { savePlans } from "./save-plans";

/** Takes a role, even one that the app no longer has, from everyone who holds it. Returns how many people held it. */
export function replaceRole(old: string, next: UserRole | undefined): Promise<number> {
  return changeAsAdmin(async (actor) => {
    const holders = await lockAccounts(
      and(arrayContains(user.roles, [old]), isNull(user.erasedAt)),
    );
    const stranded = holders.flatMap(({ name, roles }) =>
      !next && roles.length === 1 ? name : [],
    );
    if (stranded.length > 0) {
      const names = listOf(stranded, 10);
      throw invalidInput(`${names} would have no role left. Name a role to give in its place`);
    }
    const plans = holders.map((holder) => {
      const roles = holder.roles.flatMap((role) => (role === old ? (next ?? []) : role));
      return withEdit(emptyPlanFor(holder), { roles: [...new Set(roles)] });
    });
    await savePlans(actor, plans);
    return holders.length;
  });
}
