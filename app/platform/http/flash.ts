import { redirect } from "react-router";
import { seal, unseal } from "../crypto";
import { readCookie, writeCookie } from "./cookies";

export interface Flash {
  message: string;
  /** A one-time link for the admin to hand over. It is why the cookie is encrypted. */
  link?: string;
}

const LIFETIME_SECONDS = 60;

/** Redirects, and confirms on the next page. */
export function redirectWithFlash(to: string, message: string, link?: string): Response {
  writeCookie("flash", seal("flash", { message, link } satisfies Flash), LIFETIME_SECONDS);
  return redirect(to);
}

/** Returns the waiting confirmation, once. */
export function takeFlash(): Flash | undefined {
  const sealed = readCookie("flash");
  if (!sealed) return undefined;
  writeCookie("flash", "", 0);
  return unseal<Flash>("flash", sealed);
}
