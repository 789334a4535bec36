import { parseCookie, parseSetCookie, stringifySetCookie } from "cookie";
import { digest } from "../crypto";
import { afterRollback } from "../database";
import { isHttps } from "../runtime/config";
import { config, requestContext } from "../runtime/context";

type CookieKind = "session" | "browser" | "flash" | "left" | "shared" | "signed-out" | "language";

const asIs = (text: string) => text;
const AS_IT_STANDS = { decode: asIs, encode: asIs };

export function cookieName(kind: CookieKind): string {
  return `${isHttps(config()) ? "__Host-" : ""}gatehouse.${kind}`;
}

/** The first cookie of that name, still percent-encoded. */
export function readCookie(kind: CookieKind): string | undefined {
  return parseCookie(requestContext().header("cookie") ?? "", AS_IT_STANDS)[cookieName(kind)];
}

/**
 * `value` must be safe in a cookie as it stands. `maxAge` is in seconds, and without it the cookie
 * ends with the browser. A rollback withdraws it.
 */
export function writeCookie(kind: CookieKind, value: string, maxAge: number | undefined): void {
  const cookie = stringifySetCookie(
    { name: cookieName(kind), value, maxAge, path: "/", httpOnly: true, sameSite: "lax" },
    AS_IT_STANDS,
  );
  const header: [string, string] = ["Set-Cookie", isHttps(config()) ? `${cookie}; Secure` : cookie];
  const { responseHeaders } = requestContext();
  responseHeaders.push(header);
  afterRollback(() => responseHeaders.splice(responseHeaders.indexOf(header), 1));
}

/** The cookie's value as it will be once this response has arrived. */
export function latestCookie(kind: CookieKind): string | undefined {
  const written = requestContext().responseHeaders.findLast(([, value]) =>
    value.startsWith(`${cookieName(kind)}=`),
  );
  return written ? parseSetCookie(written[1], AS_IT_STANDS).value : readCookie(kind);
}

/** Identifies the session that this browser holds, without giving its cookie away. */
export function sessionDigest(): string {
  return digest(latestCookie("session") ?? "");
}
