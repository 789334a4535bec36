import { and, arrayContains, count, eq, inArray, like, type SQL, sql } from "drizzle-orm";
import { db, preparedOnce } from "~/platform/database";
import type { Database } from "~db/client";
import { user } from "~db/schema";
import { requireAdmin } from "../guards";
import { hasPassword } from "../passwords/credentials";
import type { UserRole } from "../roles";
import { fold } from "../text";
import { statusOf, toUser, type User, type UserStatus, userColumns } from "./model";
import { isId, readUser } from "./store";

export interface UserFilters {
  role?: UserRole;
  isActive?: boolean;
  /** Part of a name or email, taken literally but for case and accents. */
  search?: string;
  /** Only people who have not signed in for 90 days. */
  notSeen?: boolean;
  ids?: string[];
}

export type UserOrder = "name" | "lastSignIn";

export interface UserPage {
  users: (Pick<User, "id" | "name" | "email" | "accessEndsOn" | "lastSignInAt"> & {
    roles: string[];
    status: UserStatus;
  })[];
  /** How many came before this page. There is no total, as counting would read every match. */
  offset: number;
  hasNext: boolean;
}

const PAGE_SIZE = 50;
const NAMES_SAMPLED = 1000;

const pageColumns = {
  id: user.id,
  name: user.name,
  email: user.email,
  roles: user.roles,
  isActive: user.isActive,
  accessEndsOn: user.accessEndsOn,
  lastSignInAt: user.lastSignInAt,
  invitationExpiresAt: user.invitationExpiresAt,
  hasPassword,
};

const byName = sql`${user.searchText} collate "C"`;
const ORDERS = {
  name: [byName],
  lastSignIn: [sql`${user.lastSignInAt} desc nulls last`, byName],
};

export function matchesSearch(search: string): SQL {
  const literal = fold(search.trim())
    .replace(/\p{Cc}/gu, "\ufffd")
    .replace(/[\\%_]/g, "\\$&");
  return like(user.searchText, `%${literal}%`);
}

function matching({ role, isActive, search, notSeen, ids }: UserFilters): SQL | undefined {
  return and(
    role ? arrayContains(user.roles, [role]) : undefined,
    isActive === undefined ? undefined : eq(user.isActive, isActive),
    search?.trim() ? matchesSearch(search) : undefined,
    notSeen
      ? sql`coalesce(${user.lastSignInAt}, ${user.createdAt}) < now() - interval '90 days'`
      : undefined,
    ids ? inArray(user.id, ids.filter(isId)) : undefined,
  );
}

export async function getUser(id: string): Promise<User> {
  await requireAdmin();
  return toUser(await readUser(id));
}

/** Everyone who matches. */
export async function listUsers(
  filters: UserFilters = {},
  order: UserOrder = "name",
): Promise<User[]> {
  await requireAdmin();
  const rows = await db()
    .select(userColumns)
    .from(user)
    .where(matching(filters))
    .orderBy(...ORDERS[order]);
  return rows.map(toUser);
}

/**
 * Namesakes sit together in name order, so Postgres, walking that index, may pass most of the table
 * before it meets one. Unless the first names already fill a page, we hide the index from it: it
 * then finds the matches through the search index and sorts only those.
 */
async function orderForPage({ search }: UserFilters, order: UserOrder): Promise<SQL[]> {
  if (order !== "name" || !search?.trim()) return ORDERS[order];
  const first = db()
    .select({ searchText: user.searchText })
    .from(user)
    .orderBy(byName)
    .limit(NAMES_SAMPLED)
    .as("user");
  const [sample] = await db().select({ matches: count() }).from(first).where(matchesSearch(search));
  return (sample?.matches ?? 0) > PAGE_SIZE
    ? ORDERS.name
    : [sql`(${user.searchText} || '') collate "C"`];
}

const selectPage = (database: Database) =>
  database
    .select(pageColumns)
    .from(user)
    .limit(PAGE_SIZE + 1);

/** Where every visit to the list begins. It reads 51 index entries, so it may use the fast lane. */
const firstPage = preparedOnce((lane) =>
  selectPage(lane).orderBy(byName).prepare("first_user_page"),
);

async function readPage(filters: UserFilters, order: UserOrder, offset: number) {
  const condition = matching(filters);
  if (!condition && order === "name" && offset === 0) return firstPage().execute();
  return selectPage(db())
    .where(condition)
    .orderBy(...(await orderForPage(filters, order)))
    .offset(offset);
}

/** Fifty of those who match. Pages count from 1. */
export async function getUserPage(
  filters: UserFilters,
  order: UserOrder,
  page: number,
): Promise<UserPage> {
  await requireAdmin();
  const offset = (page - 1) * PAGE_SIZE;
  const rows = await readPage(filters, order, offset);
  return {
    users: rows.slice(0, PAGE_SIZE).map((row) => ({
      id: row.id,
      name: row.name,
      email: row.email,
      roles: row.roles,
      accessEndsOn: row.accessEndsOn ?? undefined,
      lastSignInAt: row.lastSignInAt ?? undefined,
      status: statusOf(row),
    })),
    offset,
    hasNext: rows.length > PAGE_SIZE,
  };
}
