// Short-lived values that are too large for a cookie, or that another instance must see at once.

import { and, desc, gt, inArray, or, sql } from "drizzle-orm";
import { temporaryStore } from "~db/schema";
import { isAnyOf, readInPages } from "./bulk-sql";
import { keyedDigest, seal, unseal } from "./crypto";
import { commitBatch, db, secondsFromNowSql } from "./database";
import { lockStatement } from "./locks";

/** How many values of each kind one person may have, and for how long. A new value pushes out the oldest. */
export const TEMPORARY_LIMITS = {
  draft: { count: 10, seconds: 3600 },
  upload: { count: 1, seconds: 3600 },
  links: { count: 1, seconds: 600 },
  points: { count: 10, seconds: 60 },
};

/** A value's path: its kind, the id of the person that it is kept for, and then whatever tells it from their other values. */
export type TemporaryPath = [kind: keyof typeof TEMPORARY_LIMITS, owner: string, ...name: string[]];

const ROWS_PER_READ = 50;
const { key, sealedValue, expiresAt } = temporaryStore;

/** Every part of the path but the kind is hashed. A key starts with the key of each shorter path, so a prefix search finds them. */
function keyOf([kind, ...parts]: TemporaryPath): string {
  const digests = parts.map((_part, at) =>
    keyedDigest("stash key", JSON.stringify(parts.slice(0, at + 1))).slice(0, 22),
  );
  return [kind, ...digests, ""].join("/");
}

const isBelow = (path: TemporaryPath) => sql`starts_with(${key}, ${keyOf(path)})`;
const isLive = gt(expiresAt, sql`now()`);

function unsealAll<Value>(rows: { sealedValue: string }[]): Value[] {
  return rows
    .map((row) => unseal<Value>("stash", row.sealedValue))
    .filter((value) => value !== undefined);
}

export async function keepTemporarily(path: TemporaryPath, value: unknown): Promise<void> {
  const [kind, owner] = path;
  const { count, seconds } = TEMPORARY_LIMITS[kind];
  const set = { sealedValue: seal("stash", value), expiresAt: secondsFromNowSql(seconds) };
  const oldest = db()
    .select({ key })
    .from(temporaryStore)
    .where(isBelow([kind, owner]))
    .orderBy(sql`${key} = ${keyOf(path)} desc`, desc(expiresAt))
    .offset(count);
  const insert = db()
    .insert(temporaryStore)
    .values({ key: keyOf(path), ...set })
    .onConflictDoUpdate({ target: key, set });
  const prune = db().delete(temporaryStore).where(inArray(key, oldest));
  await commitBatch(lockStatement(`${kind} of ${owner}`), insert.getSQL(), prune.getSQL());
}

/** The values at or below a path, newest first. */
export async function readTemporary<Value>(path: TemporaryPath): Promise<Value[]> {
  const rows = await db()
    .select({ sealedValue })
    .from(temporaryStore)
    .where(and(isBelow(path), isLive))
    .orderBy(desc(expiresAt));
  return unsealAll(rows);
}

/** Deletes the values at or below a path, and returns them. If several callers try at once, each value goes to only one. */
export async function takeTemporary<Value>(path: TemporaryPath): Promise<Value[]> {
  const rows = await db()
    .delete(temporaryStore)
    .where(and(isBelow(path), isLive))
    .returning();
  return unsealAll(rows);
}

/** Deletes a person's own values, every uploaded file, and anything else that mentions them. */
export async function eraseTemporaryValues(
  userId: string,
  isMention: (value: unknown) => boolean,
): Promise<void> {
  const isUpload = sql`starts_with(${key}, 'upload/')`;
  await db()
    .delete(temporaryStore)
    .where(or(isUpload, isBelow(["draft", userId])));
  const pages = readInPages(ROWS_PER_READ, (last?: typeof temporaryStore.$inferSelect) =>
    db()
      .select()
      .from(temporaryStore)
      .where(last && gt(key, last.key))
      .orderBy(key),
  );
  for await (const rows of pages) {
    const keys = rows.flatMap((row) =>
      isMention(unseal("stash", row.sealedValue)) ? row.key : [],
    );
    if (keys.length > 0) await db().delete(temporaryStore).where(isAnyOf(key, keys));
  }
}
