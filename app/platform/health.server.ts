import { sql } from "drizzle-orm";
import { isDatabaseUnavailable } from "~db/errors";
import { isFromNewerRelease, MIGRATION_IDS } from "~db/migrate";
import { runtime } from "./context";
import { db } from "./database";

/** Why this instance should get no traffic, or undefined if it is ready. */
export async function whyNotReady(): Promise<string | undefined> {
  if (runtime().isDraining()) return "draining";
  try {
    const rows = await db().execute(sql`select created_at from drizzle.__drizzle_migrations`);
    const applied = rows.map((row) => Number(row.created_at));
    if (isFromNewerRelease(applied)) return "schema is newer than this release";
    return MIGRATION_IDS.every((id) => applied.includes(id)) ? undefined : "schema is out of date";
  } catch (error) {
    return isDatabaseUnavailable(error) ? "database does not answer" : "schema cannot be read";
  }
}
