// A draft is what was typed into a form that was sent after its session had ended. It belongs to
// one person in one browser.

import { and, eq } from "drizzle-orm";
import { hasAccessSql } from "~/platform/access";
import { db, secondsFromNowSql } from "~/platform/database";
import { readBrowser } from "~/platform/http/known-browser";
import {
  keepTemporarily,
  readTemporary,
  TEMPORARY_LIMITS,
  type TemporaryPath,
  takeTemporary,
} from "~/platform/temporary-store";
import { user } from "~db/schema";
import { getSession } from "./current";

/** The largest draft, measured as JSON. Only a route with an upload limit accepts a larger form. */
const MAX_DRAFT_LENGTH = 1_000_000;

interface Stored<Draft> {
  /** Which of the page's forms the draft belongs to. */
  form: string;
  /** Tells this draft from one of the same form in another tab. */
  tab: string;
  draft: Draft;
}

function pathOf(userId: string, ...name: string[]): TemporaryPath {
  return ["draft", userId, readBrowser().id ?? "", ...name];
}

/** Nothing is kept for a closed account, whose owner could never come back for it. */
export async function storeDraft<Draft>(
  userId: string,
  page: string,
  stored: Stored<Draft>,
): Promise<void> {
  if (!readBrowser().id || JSON.stringify(stored).length > MAX_DRAFT_LENGTH) return;
  const { count } = await db()
    .update(user)
    .set({ draftsExpireAt: secondsFromNowSql(TEMPORARY_LIMITS.draft.seconds) })
    .where(and(eq(user.id, userId), hasAccessSql()));
  if (count > 0) await keepTemporarily(pathOf(userId, page, stored.form, stored.tab), stored);
}

/** The signed-in person's newest draft for each of this page's forms. Each is returned only once. */
export async function takeDrafts<Draft>(page: string): Promise<Draft[]> {
  const current = await getSession();
  if (!current?.mayHaveDrafts) return [];
  const all = await readTemporary<Stored<Draft>>(pathOf(current.user.id, page));
  const newest = new Map(all.toReversed().map(({ form, tab }) => [form, tab]));
  const taken = await Promise.all(
    [...newest].map((name) => takeTemporary<Stored<Draft>>(pathOf(current.user.id, page, ...name))),
  );
  return taken.flat().map(({ draft }) => draft);
}

export async function discardDrafts(userId: string | undefined): Promise<void> {
  if (userId) await takeTemporary(pathOf(userId));
}
