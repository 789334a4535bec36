import { isHttps } from "./config";
import { addResponseHeader, config, visit } from "./context";

type CookieKind = "session" | "browser" | "flash";

export function cookieName(kind: CookieKind): string {
  return `${isHttps(config()) ? "__Host-" : ""}gatehouse.${kind}`;
}

/** The first cookie of that name, still percent-encoded. */
export function readCookie(kind: CookieKind): string | undefined {
  const name = cookieName(kind);
  for (const pair of visit().header("cookie")?.split(";") ?? []) {
    const equals = pair.indexOf("=");
    if (equals > 0 && pair.slice(0, equals).trim() === name) return pair.slice(equals + 1).trim();
  }
  return undefined;
}

/** `value` must be safe in a cookie as it stands. */
export function writeCookie(kind: CookieKind, value: string, maxAgeSeconds: number): void {
  const secure = isHttps(config()) ? "; Secure" : "";
  addResponseHeader(
    "Set-Cookie",
    `${cookieName(kind)}=${value}; Max-Age=${maxAgeSeconds}; Path=/; HttpOnly; SameSite=Lax${secure}`,
  );
}
