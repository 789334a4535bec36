import { and, sql } from "drizzle-orm";
import { db } from "~/platform/database";
import { user } from "~db/schema";
import { hasStatus } from "../users/status";
import { changeAccount, lockUser, writeUser } from "../users/store";

/** Records that people's last days have passed. Their access has ended whether or not this has run. */
export async function noteLastDays(): Promise<void> {
  const isNew = sql`${user.lastDayNoted} is distinct from ${user.accessEndsOn}`;
  const lapsed = await db()
    .select({ id: user.id })
    .from(user)
    .where(and(hasStatus("access_ended"), isNew));
  for (const { id } of lapsed) await changeAccount(async () => writeUser(await lockUser(id), {}));
}
