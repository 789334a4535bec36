import { type MouseEvent, type ReactNode, useState } from "react";
import { data, redirectDocument, useLocation, useSubmit } from "react-router";
import { z } from "zod";
import { messageFor } from "~/auth/errors";
import { checkboxField, currentPasswordField, emailField } from "~/auth/fields";
import {
  getCurrentUser,
  hasExpiredSession,
  isSharedComputer,
  isSignInClosed,
  needsSetup,
  signIn,
} from "~/auth.server";
import { useFrame } from "~/components/frame";
import { LanguageSwitch } from "~/components/language-switch";
import { Page } from "~/components/page";
import { Checkbox } from "~/forms/choice-fields";
import { PasswordField, TextField } from "~/forms/fields";
import { LANGUAGE_FIELD, TOKEN_FIELD } from "~/forms/page-state";
import { readForm } from "~/forms/read-form.server";
import { Submit } from "~/forms/submit";
import { type Answer, FormError, type Refusal, submitForm } from "~/forms/submit.server";
import { useHydrated } from "~/forms/use-hydrated";
import { ValidatedForm } from "~/forms/validated-form";
import { useI18n } from "~/languages/provider";
import { readCookie } from "~/platform/http/cookies";
import { redirectWith } from "~/platform/http/flash";
import { readBrowser } from "~/platform/http/known-browser";
import { changePasswordPath, homePath, localPath } from "~/platform/http/local-path";
import { getI18n } from "~/platform/language";
import type { Route } from "./+types/route";
import { NEWS } from "./news";
import { hasOldAddress, renewSignInForm, spendSignInForm } from "./single-use.server";

export const handle = { isTranslated: true, hasLanguageSwitch: true };

const schema = z.object({
  email: emailField,
  password: currentPasswordField,
  shared: checkboxField,
});

function wantedPage(url: URL, fragment = ""): string {
  const page = localPath(url.searchParams.get("redirectTo"));
  return fragment.startsWith("#") && !page.includes("#") ? localPath(page + fragment) : page;
}

/** It is a new document, since the page may belong to another app behind this login. */
const onward = (url: URL, fragment?: string) => redirectDocument(wantedPage(url, fragment));

export const middleware: Route.MiddlewareFunction[] = [
  // Someone who is signed in goes straight on. A loader could not do this, as it also runs after a
  // failed sign-in as someone else.
  async ({ request, url }) => {
    const isOpening = request.method === "GET" && !new URL(request.url).pathname.endsWith(".data");
    if (isOpening && (await getCurrentUser())) throw onward(url);
  },
];

async function whySignIn(url: URL): Promise<string | undefined> {
  const [isNew, isClosed] = await Promise.all([needsSetup(), isSignInClosed()]);
  if (isClosed) return messageFor("AUTH_CLOSED");
  if (isNew)
    return /* i18n */ "There are no accounts yet. Open the setup link that the server printed when it started.";
  if (await hasExpiredSession()) return messageFor("AUTH_SESSION_EXPIRED");
  return url.searchParams.has("redirectTo") ? messageFor("AUTH_UNAUTHORIZED") : undefined;
}

export async function loader({
  url,
}: Route.LoaderArgs): Promise<{ reason?: string; shared: boolean }> {
  const reason = await whySignIn(url);
  return { reason: reason && getI18n().t(reason), shared: isSharedComputer() };
}

export async function action({
  request,
  url,
}: Route.ActionArgs): Promise<Answer<Refusal & { token: string; news?: string }>> {
  const form = await readForm(request);
  if (form.get("intent") === "forgot") {
    return redirectWith("/forgot-password", { email: form.get("email")?.toString().slice(0, 254) });
  }
  const fragment = form.get("fragment")?.toString();
  const answer = await submitForm(form, schema, async ({ email, password, shared = false }) => {
    const problem = await spendSignInForm(form, request);
    // They may have signed in already, in another tab or by a first press of the button.
    if (problem && (await getCurrentUser())?.email === email) return onward(url, fragment);
    if (problem) throw new FormError(problem, "password");
    // The page that was open when a session ended is for that session's owner alone.
    const [isOld, owner] = [hasOldAddress(form), readCookie("session") && readBrowser().userId];
    const { id, mustChangePassword } = await signIn({ email, password, shared });
    const next = isOld || (owner && owner !== id) ? homePath() : wantedPage(url, fragment);
    return redirectDocument(mustChangePassword ? changePasswordPath(next) : next);
  });
  if (answer instanceof Response) return answer;
  const news = form.has(LANGUAGE_FIELD)
    ? Object.keys(NEWS).find((name) => name === form.get("news"))
    : undefined;
  return data({ ...answer.data, news, token: await renewSignInForm(form) }, answer.init ?? {});
}

/** A button, since without scripts only a button can take the typed email along. */
function ForgotLink(): ReactNode {
  const i18n = useI18n();
  const submit = useSubmit();
  function leave(event: MouseEvent<HTMLButtonElement>): void {
    event.preventDefault();
    void submit(
      { intent: "forgot", email: event.currentTarget.form?.email.value },
      { method: "post" },
    );
  }
  return (
    // biome-ignore lint/a11y/useSemanticElements: it leads to another page, as a link does
    <button
      type="submit"
      role="link"
      name="intent"
      value="forgot"
      className="text-link"
      onClick={leave}
    >
      {i18n.t("Forgot your password?")}
    </button>
  );
}

export default function Login({
  loaderData: { reason, shared },
  actionData,
}: Route.ComponentProps): ReactNode {
  const i18n = useI18n();
  const { flash, forms } = useFrame();
  const [{ hash }, isHydrated] = [useLocation(), useHydrated()];
  // The flash goes when the language switch reloads the page's data.
  const [firstNews] = useState(flash?.news);
  const news = actionData ? actionData.news : firstNews;
  const hasOtherNews = news || flash?.message || actionData?.form?.status;
  const token = actionData?.token ?? forms?.token;
  return (
    <Page
      title={i18n.t("Sign in")}
      width="narrow"
      hasLogo
      confirmation={news && i18n.t(NEWS[news] ?? "")}
    >
      {reason && !hasOtherNews && <p className="notice info">{reason}</p>}
      <div className="card">
        <ValidatedForm schema={schema} defaults={{ email: flash?.email, shared }} isRepeatable>
          {(fields) => (
            <>
              {/* Back refills a form that has the same first fields, so one has a name that never recurs. */}
              <input type="hidden" name={`_${token?.slice(-12)}`} />
              <input type="hidden" name={TOKEN_FIELD} value={token} />
              {news && <input type="hidden" name="news" value={news} />}
              <TextField
                field={fields.email}
                label={i18n.t("Email")}
                type="email"
                autoComplete="username"
              />
              <PasswordField field={fields.password} label={i18n.t("Password")} />
              <Checkbox field={fields.shared} label={i18n.t("This is a shared computer")} />
              {/* With scripts on, the browser no longer carries a bookmark's fragment along by itself. */}
              {isHydrated && <input type="hidden" name="fragment" value={hash} />}
              <Submit>{i18n.t("Sign in")}</Submit>
              <ForgotLink />
              <LanguageSwitch />
            </>
          )}
        </ValidatedForm>
      </div>
    </Page>
  );
}
