import { eq, inArray, type SQL, sql } from "drizzle-orm";
import { db, inBackground, secondsFromNowSql } from "~/platform/database";
import { DAY_MS } from "~/platform/durations";
import { user } from "~db/schema";
import type { UserRow } from "./model";

const NOT_SEEN_DAYS = 90;

/** Notes that someone is using the app. It writes at most once a day, and the request does not wait. */
export function updateLastSeen(person: Pick<UserRow, "id" | "lastSignInAt" | "lastSeenAt">): void {
  const known = Math.max(Number(person.lastSignInAt), Number(person.lastSeenAt));
  if (Date.now() - known < DAY_MS) return;
  inBackground("Noting a visit", () => {
    // If the user's row is locked, the update is skipped, and the next request makes it.
    const free = db()
      .select({ id: user.id })
      .from(user)
      .where(eq(user.id, person.id))
      .for("no key update", { skipLocked: true });
    return db().update(user).set({ lastSeenAt: new Date() }).where(inArray(user.id, free));
  });
}

export function isNotSeenRecently(): SQL {
  const since = secondsFromNowSql((-NOT_SEEN_DAYS * DAY_MS) / 1000);
  return sql`coalesce(greatest(${user.lastSignInAt}, ${user.lastSeenAt}), ${user.createdAt}) < ${since}`;
}
