import { parseCookie, stringifySetCookie } from "cookie";
import { isHttps } from "../runtime/config";
import { addResponseHeader, config, visit } from "../runtime/context";

type CookieKind = "session" | "browser" | "flash";

export function cookieName(kind: CookieKind): string {
  return `${isHttps(config()) ? "__Host-" : ""}gatehouse.${kind}`;
}

/** The first cookie of that name, still percent-encoded. */
export function readCookie(kind: CookieKind): string | undefined {
  return parseCookie(visit().header("cookie") ?? "", { decode: (value) => value })[
    cookieName(kind)
  ];
}

/** `value` must be safe in a cookie as it stands. `maxAge` is in seconds. */
export function writeCookie(kind: CookieKind, value: string, maxAge: number): void {
  const cookie = stringifySetCookie(
    { name: cookieName(kind), value, maxAge, path: "/", httpOnly: true, sameSite: "lax" },
    { encode: (text) => text },
  );
  addResponseHeader("Set-Cookie", isHttps(config()) ? `${cookie}; Secure` : cookie);
}
