import { redirect } from "react-router";
import { randomToken, seal, unseal } from "../crypto";
import { getI18n } from "../language";
import { requestContext } from "../runtime/context";
import { keepTemporarily, type TemporaryPath, takeTemporary } from "../temporary-store";
import { readCookie, sessionDigest, writeCookie } from "./cookies";

export interface Flash {
  message?: string;
  /** The language of the message and its points. The default is the language of the page that set the flash. */
  language?: string;
  /** The name of a notice that the sign-in page has, to show in place of a message. */
  news?: string;
  /** Set this for a message that informs, and does not confirm a change. */
  tone?: "info";
  /** An email address for the next page's form to start with. In the flash it stays out of the browser's history and the logs. */
  email?: string;
  /** Someone has just signed out of this browser, so the browser must drop their cached pages. */
  isSignOut?: boolean;
  /** A one-time link for the admin to hand over. The flash cookie is encrypted because of it. */
  link?: string;
  /** A temporary password, to be shown once. */
  password?: string;
  /** Where the sentences to list under the message are stored, as they are too long for a cookie. */
  pointsAt?: TemporaryPath;
}

const LIFETIME_SECONDS = 60;
const MAX_MESSAGE_LENGTH = 700;

/** Sets the flash for the next page, in place of any earlier flash. */
export function setFlash(given: Flash): void {
  const flash = { language: getI18n().language, ...given };
  writeCookie("flash", seal("flash", { flash, session: sessionDigest() }), LIFETIME_SECONDS);
}

/** A visitor gets stored sentences only after using a one-time link, so they need no limit for each person. */
const pointsPath = (key: string): TemporaryPath => [
  "points",
  requestContext().signedIn?.id ?? key,
  key,
];

export async function takeFlashDetails({ pointsAt }: Flash = {}): Promise<string[] | undefined> {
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
