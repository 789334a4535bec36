import { and, eq, type SQL, sql } from "drizzle-orm";
import { db } from "~/platform/database";
import { account } from "~db/schema";

const PROVIDER = "credential";

/** For queries on the user table. Not `exists`, for which Postgres may read every account first. */
export const hasPassword: SQL<boolean> = sql<boolean>`coalesce((
  select true from account
  where account.user_id = "user".id and account.password is not null limit 1
), false)`;

export async function getPasswordHash(userId: string): Promise<string | undefined> {
  const [credential] = await db()
    .select({ hash: account.password })
    .from(account)
    .where(and(eq(account.userId, userId), eq(account.providerId, PROVIDER)));
  return credential?.hash ?? undefined;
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
