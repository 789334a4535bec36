import { desc, eq, inArray, sql } from "drizzle-orm";
import { digest } from "~/platform/crypto";
import { db } from "~/platform/database";
import { importChoice } from "~db/schema";
import type { ImportChoices } from "./choices";
import { hasLeft } from "./leavers";

const MAX_LAYOUTS = 50;

const keyOfHeadings = (headings: string[]) => digest(JSON.stringify(headings));

export async function recallChoices(headings: string[]): Promise<ImportChoices | undefined> {
  const [row] = await db()
    .select()
    .from(importChoice)
    .where(eq(importChoice.key, keyOfHeadings(headings)));
  return row && JSON.parse(row.choices);
}

/** Adds last time's choices to those given now. Where both say something, those given now win. */
export function withRemembered(given: ImportChoices, earlier: ImportChoices = {}): ImportChoices {
  // Only answers about unknown statuses are reused. One about the note "(LEFT)" must not change what the status "left" means.
  const odd = Object.entries(earlier.statuses ?? {}).filter(
    ([text]) => hasLeft("", text) === undefined,
  );
  return {
    ...given,
    columns: { ...earlier.columns, ...given.columns },
    meanings: { ...earlier.meanings, ...given.meanings },
    statuses: { ...Object.fromEntries(odd), ...given.statuses },
    titles: { ...earlier.titles, ...given.titles },
  };
}

/** Admin is never remembered, as it was chosen for that month's people and not for next month's. */
export async function rememberChoices(headings: string[], given: ImportChoices): Promise<void> {
  // Files with no headings cannot be told apart.
  if (!headings.some(Boolean)) return;
  const { statuses, titles = {} } = withRemembered(given, await recallChoices(headings));
  const harmless = Object.entries(titles).filter(
    ([, roles]) => roles.length > 0 && !roles.includes("admin"),
  );
  const choices = JSON.stringify({
    columns: given.columns,
    meanings: given.meanings,
    statuses,
    titles: Object.fromEntries(harmless),
  });
  await db()
    .insert(importChoice)
    .values({ key: keyOfHeadings(headings), choices })
    .onConflictDoUpdate({ target: importChoice.key, set: { choices, savedAt: sql`now()` } });
  const oldest = db()
    .select({ key: importChoice.key })
    .from(importChoice)
    .orderBy(desc(importChoice.savedAt))
    .offset(MAX_LAYOUTS);
  await db().delete(importChoice).where(inArray(importChoice.key, oldest));
}
