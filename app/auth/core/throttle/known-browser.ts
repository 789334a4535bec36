import { digest, randomToken, seal, unseal } from "~/platform/crypto";
import { readCookie, writeCookie } from "~/platform/http/cookies";

interface KnownBrowser {
  id: string;
  /** Who has signed in here, most recent first. Several people share some computers. */
  accounts: string[];
}

const MAX_ACCOUNTS = 30;
const LIFETIME_SECONDS = 365 * 24 * 3600;

const markOf = (email: string) => digest(email).slice(0, 16);

function readBrowser(): KnownBrowser | undefined {
  const sealed = readCookie("browser");
  return sealed ? unseal<KnownBrowser>("browser", sealed) : undefined;
}

export function knownBrowserId(email: string): string | undefined {
  const browser = readBrowser();
  return browser?.accounts.includes(markOf(email)) ? browser.id : undefined;
}

export function rememberBrowser(email: string): void {
  const { id, accounts } = readBrowser() ?? { id: randomToken(12), accounts: [] };
  const remembered = [...new Set([markOf(email), ...accounts])].slice(0, MAX_ACCOUNTS);
  writeCookie("browser", seal("browser", { id, accounts: remembered }), LIFETIME_SECONDS);
}
