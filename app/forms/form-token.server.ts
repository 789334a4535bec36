import { digest, seal, unseal } from "~/platform/crypto";
import { latestCookie, sessionDigest } from "~/platform/http/cookies";
import { TOKEN_FIELD } from "./page-state";

/**
 * The encrypted token in every form. No two are alike, so it also serves as the idempotency key that
 * identifies a double submit.
 */
export interface FormToken {
  /** The id of the user who opened the page. It is absent on a public site's page, which may be cached for everyone. */
  userId?: string;
  /** The browser's `signInState` when the page was opened. */
  state?: string;
  issuedAt?: number;
  /** The page's URL dates from before the last sign-in or sign-out in this browser, so it may be another person's. */
  hasOldAddress?: boolean;
}

/** Returns a value that changes with each sign-in and each sign-out in this browser. */
function signInState(): string {
  return digest(`${sessionDigest()} ${latestCookie("signed-out")} ${latestCookie("browser")}`, 16);
}

export const newSiteFormToken = (): string => seal("ticket", {});

export function newFormToken(about: Pick<FormToken, "userId" | "hasOldAddress">): string {
  return seal("ticket", { ...about, state: signInState(), issuedAt: Date.now() });
}

export function formTokenOf(form: FormData): FormToken | undefined {
  return unseal<FormToken>("ticket", String(form.get(TOKEN_FIELD) ?? ""));
}

/** Whether nobody has signed in or out in this browser since the form was opened. */
export const isFormTokenCurrent = (token: FormToken | undefined): boolean =>
  token?.state === signInState();
