import { and, sql } from "drizzle-orm";
import { db, transaction } from "~/platform/database";
import { user } from "~db/schema";
import { hasStatus } from "../users/status";
import { lockAccounts, lockAdminChanges, writeUsers } from "../users/store";
import { emptyPlanFor } from "./plan";

/** Records that people's last days have passed. Their access has ended whether or not this has run. */
export async function recordPassedLastDays(): Promise<void> {
  const isNew = sql`${user.lastDayNoted} is distinct from ${user.accessEndsOn}`;
  const hasLapsed = and(hasStatus("access_ended"), isNew);
  if ((await db().$count(user, hasLapsed)) === 0) return;
  await transaction(async () => {
    await lockAdminChanges();
    await writeUsers((await lockAccounts(hasLapsed)).map(emptyPlanFor));
  });
}
