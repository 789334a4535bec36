import { and, desc, eq, inArray, isNotNull, sql } from "drizzle-orm";
import { db } from "~/platform/database";
import { account, formerPassword, user } from "~db/schema";
import { hasPasswordEnded } from "../users/model";

const PROVIDER = "credential";
/** How many are kept. Each one makes a change of password slower, as the new one is checked against it. */
const FORMER_PASSWORDS = 5;

/** Undefined if they have no password, or only one that has lapsed. */
export async function getPasswordHash(userId: string): Promise<string | undefined> {
  const [credential] = await db()
    .select({ hash: account.password, passwordEndsAt: user.passwordEndsAt })
    .from(account)
    .innerJoin(user, eq(user.id, account.userId))
    .where(and(eq(account.userId, userId), eq(account.providerId, PROVIDER)));
  return credential?.hash && !hasPasswordEnded(credential) ? credential.hash : undefined;
}

function selectStoredHash(userId: string) {
  return db()
    .select({ hash: sql<string>`${account.password}` })
    .from(account)
    .where(and(eq(account.userId, userId), isNotNull(account.password)));
}

/** The hashes of a person's current password, and of the former ones that are kept. */
export async function listPasswordHashes(userId: string): Promise<string[]> {
  const former = db()
    .select({ hash: formerPassword.hash })
    .from(formerPassword)
    .where(eq(formerPassword.userId, userId));
  return (await selectStoredHash(userId).union(former)).map(({ hash }) => hash);
}

/**
 * Keeps the hash of a password that is about to end, so that it cannot be chosen again. Only the
 * latest few are kept, and any that is marked `isKeptForGood`.
 */
export async function retirePassword(
  userId: string,
  { isKeptForGood = false } = {},
): Promise<void> {
  const [stored] = await selectStoredHash(userId);
  if (!stored) return;
  await db()
    .insert(formerPassword)
    .values({ userId, hash: stored.hash, isKeptForGood })
    .onConflictDoUpdate({
      target: [formerPassword.userId, formerPassword.hash],
      set: { isKeptForGood, retiredAt: sql`clock_timestamp()` },
    });
  const isTheirs = eq(formerPassword.userId, userId);
  const oldest = db()
    .select({ hash: formerPassword.hash })
    .from(formerPassword)
    .where(and(isTheirs, eq(formerPassword.isKeptForGood, false)))
    .orderBy(desc(formerPassword.retiredAt))
    .offset(FORMER_PASSWORDS);
  await db()
    .delete(formerPassword)
    .where(and(isTheirs, inArray(formerPassword.hash, oldest)));
}

export async function deleteFormerPasswords(userId: string): Promise<void> {
  await db().delete(formerPassword).where(eq(formerPassword.userId, userId));
}

export async function storePasswordHash(userId: string, hash: string): Promise<void> {
  await db()
    .insert(account)
    .values({
      id: crypto.randomUUID(),
      userId,
      accountId: userId,
      providerId: PROVIDER,
      password: hash,
    })
    .onConflictDoUpdate({
      target: [account.userId, account.providerId],
      set: { password: hash, updatedAt: new Date() },
    });
}
