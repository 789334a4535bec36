import { and, eq, isNotNull, sql } from "drizzle-orm";
import { isAnyOf } from "~/platform/bulk-sql";
import { db } from "~/platform/database";
import { account, formerPassword, user } from "~db/schema";
import { hasPasswordEnded } from "../users/model";

const PROVIDER = "credential";
/** How many former passwords are kept. Each makes a change of password slower, as the new one is checked against it. */
const FORMER_PASSWORDS = 5;

/** Returns a user's password hash, or undefined if they have no password or it has lapsed. */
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
 * Keeps the hashes of passwords that are about to end, so that they cannot be chosen again. Only a
 * person's latest few are kept, and any that is marked `isKeptForGood`.
 */
export async function moveToPasswordHistory(
  userIds: string[],
  { isKeptForGood = false } = {},
): Promise<void> {
  await db().execute(sql`
    insert into ${formerPassword} (user_id, hash, is_kept_for_good)
    select user_id, password, ${isKeptForGood}::boolean from ${account}
    where ${isAnyOf(account.userId, userIds)} and password is not null
    on conflict (user_id, hash)
    do update set is_kept_for_good = excluded.is_kept_for_good, retired_at = clock_timestamp()`);
  await db().execute(sql`
    delete from ${formerPassword} where (user_id, hash) in (
      select user_id, hash from (
        select *, row_number() over (partition by user_id order by retired_at desc) as age
        from ${formerPassword} where ${isAnyOf(formerPassword.userId, userIds)} and not is_kept_for_good
      ) kept where age > ${FORMER_PASSWORDS}
    )`);
}

/** Ends passwords that may be in the wrong hands, so they can never be chosen again. */
export async function endPasswords(userIds: string[]): Promise<void> {
  if (userIds.length === 0) return;
  await moveToPasswordHistory(userIds, { isKeptForGood: true });
  await db().delete(account).where(isAnyOf(account.userId, userIds));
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
