// Locks are always taken in this order, so that no two changes can deadlock:
// the admin lock, then people's rows, then their passwords, sessions, links and throttle counts.

import { and, eq, getTableColumns, isNull, ne, type SQL, sql } from "drizzle-orm";
import type { LockStrength } from "drizzle-orm/pg-core";
import { isAnyOf, updateRows } from "~/platform/bulk-sql";
import { db, isInTransaction, transaction } from "~/platform/database";
import { takeLock } from "~/platform/locks";
import { fold, numberKey } from "~/text";
import { findPostgresFault, UNIQUE_VIOLATION } from "~db/errors";
import { user } from "~db/schema";
import { AuthError, invalidInput } from "../errors";
import type { Account, UserRow } from "./model";
import { passedLastDay, queueModuleEvents } from "./module-events";
import { hasStaffNumber, searchTextOf } from "./search";
import { hasPassword } from "./status";

/** Takes the admin lock. A transaction must hold it before it locks more than one person. */
export function lockAdminChanges(): Promise<void> {
  return takeLock("gatehouse:admin-change");
}

/**
 * The transaction for a change to one account. A caller's transaction keeps its locks and may go on
 * to change someone else, so it needs the admin lock first.
 */
export async function accountTransaction<T>(work: () => Promise<T>): Promise<T> {
  if (isInTransaction()) await lockAdminChanges();
  return transaction(work);
}

export type NewUser = Omit<typeof user.$inferInsert, "id" | "searchText">;

export function emailExistsError(): AuthError {
  return new AuthError("AUTH_EMAIL_EXISTS", { field: "email" });
}

/** A taken email is found by the unique index, as only that holds when two requests race. */
function explainConflict(error: unknown): never {
  throw findPostgresFault(error)?.code === UNIQUE_VIOLATION ? emailExistsError() : error;
}

export function isUserId(id: unknown): id is string {
  return typeof id === "string" && /^[\w-]{1,64}$/.test(id);
}

function found<Row>(row: Row | undefined): Row {
  if (!row) throw new AuthError("AUTH_USER_NOT_FOUND");
  return row;
}

function changeable(row: Account | undefined): Account {
  if (row?.erasedAt) throw invalidInput("That person has been erased, which cannot be undone");
  return found(row);
}

export function selectAccounts(condition: SQL | undefined): Promise<Account[]> {
  const columns = { ...getTableColumns(user), hasPassword: hasPassword() };
  return db().select(columns).from(user).where(condition).execute();
}

export const readAccounts = (ids: string[]): Promise<Account[]> =>
  selectAccounts(isAnyOf(user.id, ids.filter(isUserId)));

/** The rows are read in a second statement, because the statement that waited for the lock would see an old password. */
export async function lockAccounts(
  condition: SQL | undefined,
  strength: LockStrength = "no key update",
): Promise<Account[]> {
  const locking = db().select({ id: user.id }).from(user).where(condition).orderBy(user.id);
  const [locked, accounts] = await Promise.all([
    locking.for(strength).execute(),
    selectAccounts(condition),
  ]);
  const lockedIds = new Set(locked.map(({ id }) => id));
  return accounts.filter(({ id }) => lockedIds.has(id));
}

export async function readUser(id: string): Promise<UserRow> {
  return found(
    isUserId(id) ? (await db().select().from(user).where(eq(user.id, id)))[0] : undefined,
  );
}

/** Locks a person's row. Every change to a person, their password, links or sessions starts here. */
export async function lockUser(id: string, strength?: LockStrength): Promise<Account> {
  return changeable(isUserId(id) ? (await lockAccounts(eq(user.id, id), strength))[0] : undefined);
}

export async function lockUsers(ids: string[]): Promise<Account[]> {
  const accounts = await lockAccounts(isAnyOf(user.id, ids.filter(isUserId)));
  const byId = new Map(accounts.map((account) => [account.id, account]));
  return [...new Set(ids)].map((id) => changeable(byId.get(id)));
}

export async function lockUserByEmail(email: string): Promise<Account | undefined> {
  return (await lockAccounts(and(eq(user.email, email), isNull(user.erasedAt))))[0];
}

/** Up to three other people with this name, whatever its case and accents. */
export function namesakesOf({ id, name }: UserRow): Promise<SimilarUser[]> {
  const start = `${fold(name)}\n`;
  return findOthers(
    id,
    sql`${user.searchText} collate "C" between ${start} and ${`${start}\u{10ffff}`}`,
  );
}

export async function othersWithStaffNumberOf({
  id,
  staffNumber,
}: UserRow): Promise<SimilarUser[]> {
  return staffNumber && numberKey(staffNumber) ? findOthers(id, hasStaffNumber(staffNumber)) : [];
}

export type SimilarUser = Pick<UserRow, "id" | "name" | "email">;

function findOthers(id: string, isAlike: SQL): Promise<SimilarUser[]> {
  return db()
    .select({ id: user.id, name: user.name, email: user.email })
    .from(user)
    .where(and(isAlike, ne(user.id, id), isNull(user.erasedAt)))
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
    // A new user's address may have belonged to someone else, whose throttle counts must not carry over.
    browsersKnownSince: new Date(),
  }));
  return db().insert(user).values(rows).returning().catch(explainConflict);
}

/** Saves what differs in each of these locked rows. */
export async function writeUsers(changes: { before: UserRow; after: UserRow }[]): Promise<void> {
  const patches = changes.map(({ before, after }) => {
    const next = { ...after, searchText: searchTextOf(after), lastDayNoted: passedLastDay(after) };
    const changed = Object.entries(next).filter(([name, value]) => value !== Object(before)[name]);
    return { ...Object.fromEntries(changed), id: before.id, updatedAt: new Date() };
  });
  await Promise.all([updateRows(user, patches).catch(explainConflict), queueModuleEvents(changes)]);
}

export function writeUser(before: UserRow, values: Partial<UserRow>): Promise<void> {
  return writeUsers([{ before, after: { ...before, ...values } }]);
}

/** Takes a person's lock, whatever state they are in. */
export async function lockUserRow(id: string): Promise<void> {
  await db().select({ id: user.id }).from(user).where(eq(user.id, id)).for("no key update");
}
