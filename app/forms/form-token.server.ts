import { digest, seal, unseal } from "~/platform/crypto";
import { latestCookie, sessionDigest } from "~/platform/http/cookies";
import { TOKEN_FIELD } from "./page-state";

/**
 * Every form carries one, encrypted. No two are the same, so it is also the form's idempotency key:
 * that is how a second press is recognised.
 */
export interface FormToken {
  /** Who had the page open. A site's page may be cached for everyone, so its token says nothing. */
  userId?: string;
  /** The browser's `signInState` when the page was opened. */
  state?: string;
  issuedAt?: number;
  /** The page's address is from before the last sign-in or sign-out here, so it may be someone else's. */
  hasOldAddress?: boolean;
}

/** Changes with each sign-in and each sign-out in this browser. */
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
export const isCurrent = (token: FormToken | undefined): boolean => token?.state === signInState();
