// The pages that were open when a session ended are their owner's. Signing in leads back to them
// for that person alone.
import { digest } from "../crypto";
import { latestCookie, sessionDigest, writeCookie } from "./cookies";
import { lastVisitorMark, markOf } from "./known-browser";

const MAX_PAGES = 10;

const shorten = (text: string) => digest(text, 8);

function readLeftPages(): { owner?: string; session?: string; pages: string[] } {
  const [owner, session, ...pages] = latestCookie("left")?.split(".") ?? [];
  return { owner, session, pages };
}

/**
 * Notes a page that asks for a sign-in while the browser holds an ended session. The first such page
 * was open then. A later one was too if Gatehouse itself led there, and is otherwise a link that
 * anyone may have opened.
 */
export function noteLeftPage(page: string, isFromOwnPage: boolean): void {
  const left = readLeftPages();
  const session = shorten(sessionDigest());
  const isFirst = left.session !== session;
  if (!isFirst && !isFromOwnPage) return;
  const pages = [shorten(page), ...(isFirst ? [] : left.pages)].slice(0, MAX_PAGES);
  writeCookie("left", [lastVisitorMark(), session, ...pages].join("."), undefined);
}

export function isLeftByAnother(page: string, email: string): boolean {
  const { owner, pages } = readLeftPages();
  return pages.includes(shorten(page)) && Boolean(owner) && owner !== markOf(email);
}

/** For a page that is opened afresh while nobody is signed in. That is a link, and anyone's. */
export function forgetLeftPage(page: string): void {
  const { owner, session, pages } = readLeftPages();
  const others = pages.filter((each) => each !== shorten(page));
  if (others.length < pages.length)
    writeCookie("left", [owner, session, ...others].join("."), undefined);
}
