import { context } from "../runtime/context";

const BASE = "http://local.invalid";
const MAX_LENGTH = 2000;

export function homePath(): string {
  return context().request?.routes.home ?? "/";
}

/** `wanted` if it is a page on this site, or else the home page. */
export function localPath(wanted: string | null | undefined): string {
  if (!wanted?.startsWith("/") || wanted.length > MAX_LENGTH || !URL.canParse(wanted, BASE)) {
    return homePath();
  }
  // Parsing settles what a browser would make of backslashes, tabs and dot segments.
  const url = new URL(wanted, BASE);
  if (url.origin !== BASE || url.pathname.startsWith("//") || url.pathname.endsWith(".data")) {
    return homePath();
  }
  return url.pathname + url.search + url.hash;
}

/** The sign-in page, set to lead on to `wanted`. */
export function loginPath(wanted: string | undefined): string {
  return `/login?${new URLSearchParams({ redirectTo: localPath(wanted) })}`;
}

/** The page where a temporary password is replaced, set to lead on to `wanted`. */
export function changePasswordPath(wanted: string): string {
  const query = new URLSearchParams({ next: wanted });
  return wanted === homePath() ? "/profile/password" : `/profile/password?${query}`;
}

/** Returns a route's pattern with one leading slash and no trailing slash, however its author wrote it. */
export function normalizeRoutePattern(pattern: string): string {
  return `/${pattern.split("/").filter(Boolean).join("/")}`;
}
