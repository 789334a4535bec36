// A browser keeps old sign-in forms in its history, password and all, and sends them again on a
// reload. So a sign-in form works once, soon after it was opened, and only until the next sign-in or
// sign-out in that browser.

import { formTokenOf, isFormTokenCurrent, newFormToken } from "~/forms/form-token.server";
import { TOKEN_FIELD } from "~/forms/page-state";
import { MINUTE_MS } from "~/platform/durations";
import { consumeFormToken } from "~/platform/idempotency";

const LIFETIME_MS = 5 * MINUTE_MS;

const OVERTAKEN =
  /* i18n */ "Someone has signed in or out on this browser since this page was opened. Type your password again";
const LAPSED = /* i18n */ "This page had been open for a while. Type your password again";
const USED = /* i18n */ "This form had been sent already. Type your password again";

/** Uses up the form's token. Returns why the form must not sign anyone in, if it must not. */
export async function spendSignInForm(
  form: FormData,
  request: Request,
): Promise<string | undefined> {
  // A post with no token is not from our page, so it is in no browser's history.
  if (!form.has(TOKEN_FIELD)) return undefined;
  const token = formTokenOf(form);
  if (!isFormTokenCurrent(token)) return OVERTAKEN;
  // With scripts the form is sent by `fetch`, which a reload never repeats.
  const isFetch = new URL(request.url).pathname.endsWith(".data");
  if (!isFetch && Date.now() - (token?.issuedAt ?? 0) > LIFETIME_MS) return LAPSED;
  return (await consumeFormToken(String(form.get(TOKEN_FIELD)))) ? undefined : USED;
}

/** For a form that was refused: makes sure that its token is spent, and returns one for the next try. */
export async function renewSignInForm(form: FormData): Promise<string> {
  if (formTokenOf(form)) await consumeFormToken(String(form.get(TOKEN_FIELD)), { isFinal: true });
  return newFormToken({ hasOldAddress: hasOldAddress(form) });
}

export function hasOldAddress(form: FormData): boolean {
  const token = formTokenOf(form);
  return form.has(TOKEN_FIELD) && (!isFormTokenCurrent(token) || token?.hasOldAddress === true);
}
