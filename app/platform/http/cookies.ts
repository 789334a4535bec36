import { parseCookie, parseSetCookie, stringifySetCookie } from "cookie";
import { digest } from "../crypto";
import { afterRollback } from "../database";
import { isHttps } from "../runtime/config";
import { config, oncePerRequest, requestContext } from "../runtime/context";

type CookieKind = "session" | "browser" | "signed-out" | "flash" | "language";

export function cookieName(kind: CookieKind): string {
  return `${isHttps(config()) ? "__Host-" : ""}gatehouse.${kind}`;
}

const parseCookies = () => parseCookie(requestContext().header("cookie") ?? "");

/** The cookie's value in the request, before any change that this response makes. */
export function readCookie(kind: CookieKind): string | undefined {
  return oncePerRequest(parseCookies)[cookieName(kind)];
}

/** `maxAge` is in seconds, and without it the cookie ends with the browser. A rollback withdraws it. */
export function writeCookie(kind: CookieKind, value: string, maxAge: number | undefined): void {
  const [name, secure] = [cookieName(kind), isHttps(config())];
  const cookie = {
    name,
    value,
    maxAge,
    secure,
    path: "/",
    httpOnly: true,
    sameSite: "lax",
  } as const;
  const header: [string, string] = ["Set-Cookie", stringifySetCookie(cookie)];
  const { responseHeaders } = requestContext();
  responseHeaders.push(header);
  afterRollback(() => responseHeaders.splice(responseHeaders.indexOf(header), 1));
}

/** The cookie's value as it will be once this response has arrived. */
export function latestCookie(kind: CookieKind): string | undefined {
  const written = requestContext().responseHeaders.findLast(([, value]) =>
    value.startsWith(`${cookieName(kind)}=`),
  );
  return written ? parseSetCookie(written[1]).value : readCookie(kind);
}

/** Identifies the session that this browser holds, without giving its cookie away. */
export function sessionDigest(): string {
  return digest(latestCookie("session") ?? "");
}
