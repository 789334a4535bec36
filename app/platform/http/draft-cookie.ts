// Says where the drafts that were typed in this browser are kept. It has an entry for each person:
// the id of their drafts, a mark for them, and a mark for the session that ended.
import { digest, randomToken } from "../crypto";
import { readCookie, sessionDigest, writeCookie } from "./cookies";

export const DRAFT_SECONDS = 3600;
const ID_LENGTH = 16;
const MARK_LENGTH = 8;
const MAX_PEOPLE = 10;

const markOf = (text: string) => digest(text, MARK_LENGTH);
const entries = () => readCookie("draft")?.split(".").filter(Boolean) ?? [];

/** Releases up to 1.3 wrote an id alone, for everyone. That matches any person. */
const isFor = (userId: string, entry: string) =>
  markOf(userId).startsWith(entry.slice(ID_LENGTH, ID_LENGTH + MARK_LENGTH));

export function findDraftsId(userId: string): string | undefined {
  return entries()
    .find((entry) => isFor(userId, entry))
    ?.slice(0, ID_LENGTH);
}

/** The id for this person's drafts, which is made if they have none. */
export function claimDraftsId(userId: string): string {
  const id = findDraftsId(userId) ?? randomToken(12);
  const others = entries().filter((entry) => entry.length === ID_LENGTH || !isFor(userId, entry));
  const all = [id + markOf(userId) + markOf(sessionDigest()), ...others];
  writeCookie("draft", all.slice(0, MAX_PEOPLE).join("."), DRAFT_SECONDS);
  return id;
}

/** For a sign-out. If the session has ended already, its mark says whose drafts to drop. */
export function dropOwnDrafts(userId = ""): void {
  const others = entries().filter(
    (entry) => !isFor(userId, entry) && !entry.endsWith(markOf(sessionDigest())),
  );
  if (others.length < entries().length)
    writeCookie("draft", others.join("."), others.length > 0 ? DRAFT_SECONDS : 0);
}
