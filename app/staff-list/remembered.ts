// The admin's choices of columns, titles and statuses are kept for the next file with the same headings.

import { desc, inArray, sql } from "drizzle-orm";
import { db } from "~/platform/database";
import { importChoice } from "~db/schema";
import type { ImportChoices } from "./choices";

const MAX_LAYOUTS = 50;

/** The choices, as JSON, by the key of their headings. */
export async function recallChoices(): Promise<Record<string, string>> {
  const rows = await db().select().from(importChoice);
  return Object.fromEntries(rows.map(({ key, choices }) => [key, choices]));
}

/** Admin is never remembered, as it was chosen for that month's people and not for next month's. */
export async function rememberChoices(key: string, given: ImportChoices): Promise<void> {
  const earlier: ImportChoices = JSON.parse((await recallChoices())[key] ?? "{}");
  const harmless = Object.entries({ ...earlier.titles, ...given.titles }).filter(
    ([, roles]) => roles.length > 0 && !roles.includes("admin"),
  );
  const choices = JSON.stringify({
    columns: given.columns,
    meanings: given.meanings,
    statuses: { ...earlier.statuses, ...given.statuses },
    titles: Object.fromEntries(harmless),
  });
  await db()
    .insert(importChoice)
    .values({ key, choices })
    .onConflictDoUpdate({ target: importChoice.key, set: { choices, savedAt: sql`now()` } });
  const oldest = db()
    .select({ key: importChoice.key })
    .from(importChoice)
    .orderBy(desc(importChoice.savedAt))
    .offset(MAX_LAYOUTS);
  await db().delete(importChoice).where(inArray(importChoice.key, oldest));
}
