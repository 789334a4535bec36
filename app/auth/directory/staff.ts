import { and, arrayContains, sql } from "drizzle-orm";
import { hasAccessSql } from "~/platform/access";
import { db } from "~/platform/database";
import { user } from "~db/schema";
import { requireActor } from "../guards/require";
import type { UserRole } from "../roles";
import { orderByName } from "../users/search";
import { isUserId } from "../users/store";

type Colleague = { id: string; name: string };

/** People who have access, by name: for an "assign to" list. */
export async function listStaff({ role }: { role?: UserRole } = {}): Promise<Colleague[]> {
  await requireActor();
  return db()
    .select({ id: user.id, name: user.name })
    .from(user)
    .where(and(hasAccessSql(), role ? arrayContains(user.roles, [role]) : undefined))
    .orderBy(orderByName);
}

/** Names by id, leavers included: for "last changed by". An unknown id is left out. */
export async function getStaffNames(
  ids: Iterable<string | null | undefined>,
): Promise<Map<string, string>> {
  await requireActor();
  const wanted = [...new Set(ids)].filter(isUserId);
  if (wanted.length === 0) return new Map();
  const rows = await db()
    .select({ id: user.id, name: user.name })
    .from(user)
    .where(sql`${user.id} = any(${sql.param(wanted)}::text[])`);
  return new Map(rows.map(({ id, name }) => [id, name]));
}
