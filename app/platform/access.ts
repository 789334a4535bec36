// An account has access if it is not deactivated and its last day has not passed. The rule is written
// once for a row and once for SQL. It lives in `platform` because mail needs it too.

import { type SQL, sql } from "drizzle-orm";
import { user } from "~db/schema";
import { today } from "./time";

export interface Access {
  isActive: boolean;
  accessEndsOn?: string | null;
}

export function isPastLastDay({ accessEndsOn }: Pick<Access, "accessEndsOn">): boolean {
  return Boolean(accessEndsOn && accessEndsOn < today());
}

export function hasAccess(person: Access): boolean {
  return person.isActive && !isPastLastDay(person);
}

export function hasAccessSql(): SQL<boolean> {
  return sql<boolean>`(${user.isActive} and coalesce(${user.accessEndsOn} >= ${today()}, true))`;
}
