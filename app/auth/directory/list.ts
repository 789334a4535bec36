import { and, arrayContains, eq, inArray, isNull, type SQL, type Subquery, sql } from "drizzle-orm";
import { hasAccess } from "~/platform/access";
import { db, inBatches } from "~/platform/database";
import { mapYielding } from "~/platform/pause";
import { user } from "~db/schema";
import { requireAdmin } from "../guards/require";
import { USER_ROLES, type UserRole } from "../roles";
import type { StatusFilter, UserStatus } from "../statuses";
import { isNotSeenRecently } from "../users/last-seen";
import { toUser, type User, userColumns } from "../users/model";
import { matchesSearch, orderByName } from "../users/search";
import { endingSoonCutoff, hasPassword, hasStatus, isShutOut, statusOf } from "../users/status";
import { isUserId, readUser } from "../users/store";

export interface UserFilters {
  role?: UserRole;
  isActive?: boolean;
  status?: StatusFilter;
  /** Part of a name, email, phone or staff number, or their words in any order. Case and accents do not matter. */
  search?: string;
  /** Only people who have not used the app for 90 days. */
  notSeen?: boolean;
  ids?: string[];
}

export type UserOrder = "name" | "lastSignIn";

export interface UserPage {
  users: (Pick<User, "id" | "name" | "email" | "accessEndsOn" | "lastSignInAt"> & {
    roles: string[];
    status: UserStatus;
    isEndingSoon: boolean;
    /** The person once had a password, and is waiting for an admin to let them back in. Their status is `not_invited`. */
    isShutOut: boolean;
  })[];
  /** How many matching users come before this page. */
  offset: number;
  hasNext: boolean;
  /** How many users match, or undefined if more than 10,000 do. */
  total?: number;
  /** The number of the last page with anyone on it, if this page is past that. */
  lastPage?: number;
}

const PAGE_SIZE = 50;
const MAX_COUNTED = 10_000;
const USERS_PER_READ = 500;
const pageColumns = () => ({
  id: user.id,
  name: user.name,
  email: user.email,
  roles: user.roles,
  isActive: user.isActive,
  accessEndsOn: user.accessEndsOn,
  lastSignInAt: user.lastSignInAt,
  invitationExpiresAt: user.invitationExpiresAt,
  lockedUntil: user.lockedUntil,
  passwordEndsAt: user.passwordEndsAt,
  hasPassword: hasPassword(),
});

const ORDERS = {
  name: [orderByName],
  lastSignIn: [sql`${user.lastSignInAt} desc nulls last`, orderByName],
};

function matching({ role, isActive, status, search, notSeen, ids }: UserFilters): SQL | undefined {
  return and(
    isNull(user.erasedAt),
    role ? arrayContains(user.roles, [role]) : undefined,
    isActive === undefined ? undefined : eq(user.isActive, isActive),
    status ? hasStatus(status) : undefined,
    search?.trim() ? matchesSearch(search) : undefined,
    notSeen ? isNotSeenRecently() : undefined,
    ids ? inArray(user.id, ids.filter(isUserId)) : undefined,
  );
}

export async function getUser(id: string): Promise<User> {
  await requireAdmin();
  return toUser(await readUser(id));
}

/** The ids of everyone who matches, in order. As one string, they are quick to parse. */
export async function findUserIds(
  filters: UserFilters,
  order: UserOrder = "name",
): Promise<string[]> {
  const ids = sql<
    string | null
  >`string_agg(${user.id}, ',' order by ${sql.join(ORDERS[order], sql`, `)})`;
  const [found] = await db().select({ ids }).from(user).where(matching(filters));
  return found?.ids?.split(",") ?? [];
}

/** Reads these people a few hundred at a time, so that no step holds other requests up. */
export async function* readUsersInBatches(
  all: string[],
  order: UserOrder = "name",
): AsyncGenerator<{ user: User; status: UserStatus }[]> {
  for (const ids of inBatches(all, USERS_PER_READ)) {
    const rows = await db()
      .select({ ...userColumns, ...pageColumns() })
      .from(user)
      .where(sql`${user.id} = any(string_to_array(${ids.join()}, ','))`)
      .orderBy(...ORDERS[order]);
    yield mapYielding(rows, (row) => ({ user: toUser(row), status: statusOf(row) }));
  }
}

/** Lists every user who matches the filters. */
export async function listUsers(filters: UserFilters = {}, order?: UserOrder): Promise<User[]> {
  await requireAdmin();
  const users: User[] = [];
  for await (const batch of readUsersInBatches(await findUserIds(filters, order), order))
    users.push(...batch.map(({ user }) => user));
  return users;
}

/** Selects the page's ids first, so that the rows before it are skipped cheaply. */
function readPage(
  among: typeof user | Subquery,
  condition: SQL | undefined,
  order: SQL[],
  offset: number,
) {
  const ids = db()
    .select({ id: user.id })
    .from(among)
    .where(condition)
    .orderBy(...order)
    .limit(PAGE_SIZE + 1)
    .offset(offset);
  return db()
    .select(pageColumns())
    .from(user)
    .where(inArray(user.id, ids))
    .orderBy(...order);
}

/**
 * Reads a page and counts the matches, up to a limit. Past that limit there is no count, and an
 * index gives the order.
 */
async function readAndCount(condition: SQL | undefined, order: SQL[], offset: number) {
  const counted = db()
    .select({ id: user.id, searchText: user.searchText, lastSignInAt: user.lastSignInAt })
    .from(user)
    .where(condition)
    .limit(MAX_COUNTED + 1)
    .as("user");
  const [rows, total] = await Promise.all([
    readPage(counted, undefined, order, offset),
    db().$count(counted),
  ]);
  return total <= MAX_COUNTED
    ? { rows, total }
    : { rows: await readPage(user, condition, order, offset) };
}

/** Returns one page of fifty matching users. Pages count from 1. */
export async function getUserPage(
  filters: UserFilters,
  order: UserOrder,
  page: number,
): Promise<UserPage> {
  await requireAdmin();
  const offset = (page - 1) * PAGE_SIZE;
  const { rows, total } = await readAndCount(matching(filters), ORDERS[order], offset);
  const isPastEnd = rows.length === 0 && page > 1;
  const all = isPastEnd && (total ?? (await db().$count(user, matching(filters))));
  const soon = endingSoonCutoff();
  return {
    users: rows.slice(0, PAGE_SIZE).map((row) => ({
      id: row.id,
      name: row.name,
      email: row.email,
      roles: row.roles,
      accessEndsOn: row.accessEndsOn ?? undefined,
      lastSignInAt: row.lastSignInAt ?? undefined,
      status: statusOf(row),
      isShutOut: isShutOut(row),
      isEndingSoon: hasAccess(row) && row.accessEndsOn !== null && row.accessEndsOn <= soon,
    })),
    offset,
    hasNext: rows.length > PAGE_SIZE,
    total,
    ...(all !== false && { lastPage: Math.ceil(all / PAGE_SIZE) || 1 }),
  };
}

/** How many people with access hold each role. */
export async function countUsersByRole(): Promise<Record<UserRole, number>> {
  await requireAdmin();
  const count = (role: UserRole) => db().$count(user, matching({ role, status: "has_access" }));
  return Object.fromEntries(
    await Promise.all(USER_ROLES.map(async (role) => [role, await count(role)])),
  );
}
