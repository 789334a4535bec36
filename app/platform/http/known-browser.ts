import { digest, randomToken, seal, unseal } from "../crypto";
import { latestCookie, writeCookie } from "./cookies";

/** What a browser's own cookie holds. It is written at each sign-in, and outlasts sessions. */
interface Browser {
  id: string;
  /** The person who last signed in with this browser. */
  userId?: string;
  /** The last person to sign in said that this is a shared computer. */
  isShared?: boolean;
  /**
   * The accounts that have signed in here, most recent first. Each entry is a short hash of the
   * email and the time in base 36, because some proxies take only 4 KB of headers.
   */
  visits: string[];
}

export interface KnownBrowser {
  id: string;
  signedInAt: Date;
}

const MAX_ACCOUNTS = 30;
const MARK_LENGTH = 10;
const LIFETIME_SECONDS = 365 * 24 * 3600;

const markOf = (email: string): string => digest(email, MARK_LENGTH);

export function readBrowser(): Partial<Browser> {
  return unseal<Browser>("browser", latestCookie("browser") ?? "") ?? {};
}

/** Whether the last person to sign in with this browser said that the computer is shared. */
export function isSharedComputer(): boolean {
  return readBrowser().isShared === true;
}

/** This browser, if its cookie says that this account has signed in here. */
export function findKnownBrowser(email: string): KnownBrowser | undefined {
  const { id, visits = [] } = readBrowser();
  const time = visits.find((visit) => visit.startsWith(markOf(email)))?.slice(MARK_LENGTH);
  return id && time ? { id, signedInAt: new Date(Number.parseInt(time, 36)) } : undefined;
}

/** Notes that this account signed in here. The caller must hold its lock, or `secureUser` could miss this browser. */
export function rememberBrowser(email: string, signIn: Partial<Browser> = {}): void {
  const { id = randomToken(12), visits = [], ...earlier } = readBrowser();
  const others = visits.filter((visit) => !visit.startsWith(markOf(email)));
  const kept = [markOf(email) + Date.now().toString(36), ...others].slice(0, MAX_ACCOUNTS);
  const cookie: Browser = { ...earlier, ...signIn, id, visits: kept };
  writeCookie("browser", seal("browser", cookie), LIFETIME_SECONDS);
}
