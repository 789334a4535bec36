import { redirect } from "react-router";
import { randomToken, seal, unseal } from "../crypto";
import { getI18n } from "../language";
import { requestContext } from "../runtime/context";
import type { TemporaryPath } from "../temporary-store";
import { keepTemporarily, takeTemporary } from "../temporary-store";
import { readCookie, sessionDigest, writeCookie } from "./cookies";

export interface Flash {
  message?: string;
  /** That of the message and its points. By default, it is that of the page that left them. */
  language?: string;
  /** In place of a message, one of the sign-in page's own, by its name. */
  news?: string;
  /** For a message that confirms nothing. */
  tone?: "info";
  /** For the next page's form to start with. Here, it stays out of the history and of logs. */
  email?: string;
  /** Whoever was signed in here is not now, so the browser must let go of their pages. */
  isSignOut?: boolean;
  /** A one-time link for the admin to hand over. It is why the cookie is encrypted. */
  link?: string;
  /** A temporary password, to be shown once. */
  password?: string;
  /** Refers to points to list under the message, which are too long for a cookie. */
  pointsAt?: TemporaryPath;
}

const LIFETIME_SECONDS = 60;
const MAX_MESSAGE_LENGTH = 700;

/** Leaves something for the next page, in place of anything left earlier. */
export function setFlash(given: Flash): void {
  const flash = { language: getI18n().language, ...given };
  writeCookie("flash", seal("flash", { flash, session: sessionDigest() }), LIFETIME_SECONDS);
}

/** A visitor has points only after using a one-time link, so nothing need limit how many. */
const pointsPath = (key: string): TemporaryPath => [
  "points",
  requestContext().signedIn?.id ?? key,
  key,
];

export async function takePoints({ pointsAt }: Flash = {}): Promise<string[] | undefined> {
  return pointsAt && (await takeTemporary<string[]>(pointsAt))[0];
}

export function clearFlash(): void {
  writeCookie("flash", "", 0);
}

/** `points` are whole sentences, to be listed under the message. */
export async function redirectWith(
  to: string,
  { points = [], ...flash }: Flash & { points?: string[] },
): Promise<Response> {
  const pointsAt = points.length > 0 ? pointsPath(randomToken(12)) : undefined;
  if (pointsAt) await keepTemporarily(pointsAt, points);
  setFlash({ ...flash, pointsAt });
  return redirect(to);
}

/** Redirects, and confirms on the next page. */
export function redirectWithFlash(to: string, message: string, link?: string): Response {
  // A browser drops a cookie of more than 4 KB.
  setFlash({ message: message.slice(0, MAX_MESSAGE_LENGTH), link });
  return redirect(to);
}

/** Returns the waiting confirmation, once. One that was meant for another session is dropped. */
export function takeFlash(): Flash | undefined {
  const sealed = readCookie("flash");
  if (!sealed) return undefined;
  clearFlash();
  const waiting = unseal<{ flash: Flash; session: string }>("flash", sealed);
  return waiting?.session === sessionDigest() ? waiting.flash : undefined;
}
