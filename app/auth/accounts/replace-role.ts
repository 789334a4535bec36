import { and, arrayContains, isNull } from "drizzle-orm";
import { db } from "~/platform/database";
import { listOf } from "~/text";
import { user } from "~db/schema";
import { changeAsAdmin } from "../admin-change/change";
import { invalidInput } from "../errors";
import type { UserRole } from "../roles";
import { lockUser } from "../users/store";
import { applyEdit } from "./edit";

/** Takes a role, even one that the app no longer has, from all who hold it. Returns how many they were. */
export function replaceRole(old: string, next: UserRole | undefined): Promise<number> {
  return changeAsAdmin(async (actor) => {
    const holders = await db()
      .select()
      .from(user)
      .where(and(arrayContains(user.roles, [old]), isNull(user.erasedAt)));
    const stranded = holders.flatMap(({ name, roles }) =>
      !next && roles.length === 1 ? name : [],
    );
    if (stranded.length > 0) {
      const names = listOf(stranded, 10);
      throw invalidInput(`${names} would have no role left. Name a role to give in its place`);
    }
    for (const { id } of holders) {
      const person = await lockUser(id);
      const roles = person.roles.flatMap((role) => (role === old ? (next ?? []) : role));
      await applyEdit(actor, person, { roles: [...new Set(roles)] });
    }
    return holders.length;
  });
}
