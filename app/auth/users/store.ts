// Locks are always taken in this order, so that no two changes can deadlock:
// the admin lock, then people's rows, then their passwords, sessions, links and throttle counts.

import { and, eq, inArray, isNull, ne, type SQL, sql } from "drizzle-orm";
import type { LockStrength } from "drizzle-orm/pg-core";
import { db, isInTransaction, transaction } from "~/platform/database";
import { lock } from "~/platform/locks";
import { findUniqueViolation } from "~/platform/unique-violation";
import { fold } from "~/text";
import { user } from "~db/schema";
import { AuthError, invalidInput } from "../errors";
import { noteIfAccessEnded, passedLastDay } from "./access-ended";
import type { UserRow } from "./model";
import { searchTextOf } from "./search";

/** A transaction must have this lock before it locks more than one person. */
export function lockAdminChanges(): Promise<void> {
  return lock("gatehouse:admin-change");
}

/**
 * The transaction for a change to one account. A caller's transaction keeps its locks and may go on
 * to change someone else, so it needs the admin lock first.
 */
export async function changeAccount<T>(work: () => Promise<T>): Promise<T> {
  if (isInTransaction()) await lockAdminChanges();
  return transaction(work);
}

export type NewUser = Omit<typeof user.$inferInsert, "id" | "searchText">;

export function emailExists(): AuthError {
  return new AuthError("AUTH_EMAIL_EXISTS", { field: "email" });
}

/** A taken email is found by the unique index, as only that holds when two requests race. */
function explainConflict(error: unknown): never {
  throw findUniqueViolation(error) ? emailExists() : error;
}

export function isId(id: unknown): id is string {
  return typeof id === "string" && /^[\w-]{1,64}$/.test(id);
}

function found(row: UserRow | undefined): UserRow {
  if (!row) throw new AuthError("AUTH_USER_NOT_FOUND");
  return row;
}

function changeable(row: UserRow | undefined): UserRow {
  if (row?.erasedAt) throw invalidInput("That person has been erased, which cannot be undone");
  return found(row);
}

function lockWhere(condition: SQL, strength: LockStrength = "no key update"): Promise<UserRow[]> {
  return db().select().from(user).where(condition).orderBy(user.id).for(strength);
}

export async function readUser(id: string): Promise<UserRow> {
  return found(isId(id) ? (await db().select().from(user).where(eq(user.id, id)))[0] : undefined);
}

/** Every change to a person, their password, links or sessions starts by taking this lock. */
export async function lockUser(id: string, strength?: LockStrength): Promise<UserRow> {
  return changeable(isId(id) ? (await lockWhere(eq(user.id, id), strength))[0] : undefined);
}

export async function lockUsers(ids: string[]): Promise<UserRow[]> {
  const rows = await lockWhere(inArray(user.id, ids.filter(isId)));
  return [...new Set(ids)].map((id) => changeable(rows.find((row) => row.id === id)));
}

export async function lockUserByEmail(email: string): Promise<UserRow | undefined> {
  return (await lockWhere(sql`${user.email} = ${email} and ${user.erasedAt} is null`))[0];
}

/** Up to three other people with this name, whatever its case and accents. */
export function namesakesOf({ id, name }: UserRow): Promise<Pick<UserRow, "id" | "email">[]> {
  const start = `${fold(name)}\n`;
  const hasName = sql`${user.searchText} collate "C" between ${start} and ${`${start}\u{10ffff}`}`;
  return db()
    .select({ id: user.id, email: user.email })
    .from(user)
    .where(and(hasName, ne(user.id, id), isNull(user.erasedAt)))
    .limit(3);
}

export async function isEmailTaken(email: string): Promise<boolean> {
  return (await db().$count(user, eq(user.email, email))) > 0;
}

export async function insertUsers(people: NewUser[]): Promise<UserRow[]> {
  const rows = people.map((each) => ({
    ...each,
    id: crypto.randomUUID(),
    searchText: searchTextOf(each),
    lastDayNoted: passedLastDay(each),
    // The address may have been someone else's before.
    browsersKnownSince: new Date(),
  }));
  return db().insert(user).values(rows).returning().catch(explainConflict);
}

export async function writeUser(before: UserRow, values: Partial<NewUser>): Promise<UserRow> {
  const next = { ...before, ...values };
  const derived = { searchText: searchTextOf(next), lastDayNoted: passedLastDay(next) };
  const [after] = await db()
    .update(user)
    .set({ ...values, ...derived, updatedAt: new Date() })
    .where(eq(user.id, before.id))
    .returning()
    .catch(explainConflict);
  await noteIfAccessEnded(before, found(after));
  return found(after);
}

/** Takes a person's lock, whatever state they are in. */
export async function lockUserRow(id: string): Promise<void> {
  await lockWhere(eq(user.id, id));
}
