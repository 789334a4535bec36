import { digest, randomToken, seal, unseal } from "../crypto";
import { latestCookie, writeCookie } from "./cookies";

interface BrowserCookie {
  id: string;
  /**
   * Who has signed in here, most recent first. Each is a mark for the account, then the time in base
   * 36. They are short because some proxies take only 4 KB of headers.
   */
  visits?: string[];
  /** What releases before 1.3 wrote instead. Those before 1.2 wrote no times. */
  accounts?: string[];
  times?: number[];
}

export interface KnownBrowser {
  id: string;
  signedInAt: Date;
}

const MAX_ACCOUNTS = 30;
const MARK_LENGTH = 10;
const LIFETIME_SECONDS = 365 * 24 * 3600;

export const markOf = (email: string): string => digest(email, MARK_LENGTH);
const toVisit = (mark: string, time = 0) => mark.slice(0, MARK_LENGTH) + time.toString(36);

function readBrowser(): { id?: string; visits: string[] } {
  const cookie = unseal<BrowserCookie>("browser", latestCookie("browser") ?? "");
  const { id, visits, accounts = [], times = [] } = cookie ?? {};
  return { id, visits: visits ?? accounts.map((mark, at) => toVisit(mark, times[at])) };
}

/** The mark of whoever last signed in here. */
export function lastVisitorMark(): string | undefined {
  return readBrowser().visits[0]?.slice(0, MARK_LENGTH);
}

/** This browser, if its cookie says that this account has signed in here. */
export function findKnownBrowser(email: string): KnownBrowser | undefined {
  const { id, visits } = readBrowser();
  const time = visits.find((visit) => visit.startsWith(markOf(email)))?.slice(MARK_LENGTH);
  return id && time ? { id, signedInAt: new Date(Number.parseInt(time, 36)) } : undefined;
}

/** Notes that this account signed in here. The caller must hold its lock, or `secureUser` could miss this browser. */
export function rememberBrowser(email: string): void {
  const { id = randomToken(12), visits } = readBrowser();
  const others = visits.filter((visit) => !visit.startsWith(markOf(email)));
  const kept = [toVisit(markOf(email), Date.now()), ...others].slice(0, MAX_ACCOUNTS);
  const cookie: BrowserCookie = { id, visits: kept };
  writeCookie("browser", seal("browser", cookie), LIFETIME_SECONDS);
}
