import { like, type SQL, sql } from "drizzle-orm";
import { today } from "~/platform/time";
import { fold } from "~/text";
import { user } from "~db/schema";

export function matchesSearch(search: string): SQL {
  const literal = fold(search.trim())
    .replace(/\p{Cc}/gu, "\ufffd")
    .replace(/[\\%_]/g, "\\$&");
  return like(user.searchText, `%${literal}%`);
}

export const byName: SQL = sql`${user.searchText} collate "C"`;

/** `canSignIn`, for a query. */
export function hasAccess(): SQL<boolean> {
  return sql<boolean>`(${user.isActive} and coalesce(${user.accessEndsOn} >= ${today()}, true))`;
}
