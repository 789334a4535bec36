import type { MouseEvent, ReactNode } from "react";
import { data, redirectDocument, useLocation, useSubmit } from "react-router";
import { z } from "zod";
import { messageFor } from "~/auth/errors";
import { currentPasswordField, emailField, tickField } from "~/auth/fields";
import {
  getCurrentUser,
  hasExpiredSession,
  isSharedComputer,
  needsSetup,
  signIn,
} from "~/auth.server";
import { useFrame } from "~/components/frame";
import { useI18n } from "~/components/language";
import { LanguageSwitch } from "~/components/language-switch";
import { Page } from "~/components/page";
import { Checkbox } from "~/forms/choice-fields";
import { PasswordField, TextField } from "~/forms/fields";
import { TOKEN_FIELD } from "~/forms/page-state";
import { readForm } from "~/forms/read-form.server";
import { Submit } from "~/forms/submit";
import { type Answer, FormError, type Refusal, submitForm } from "~/forms/submit.server";
import { useHydrated } from "~/forms/use-hydrated";
import { ValidatedForm } from "~/forms/validated-form";
import { getI18n } from "~/languages/request.server";
import { redirectWith } from "~/platform/http/flash";
import { isLeftByAnother, noteLeftPage } from "~/platform/http/left-pages";
import { homePath, localPath } from "~/platform/http/local-path";
import type { Route } from "./+types/route";
import { visitOf, visitToken } from "./visit.server";

export const handle = { isTranslated: true };

const schema = z.object({ email: emailField, password: currentPasswordField, shared: tickField });

const VISIT_IS_OVER =
  /* i18n */ "Someone has signed in or out on this browser since this page was opened. Type your password again";

const wantedPage = (url: URL) => localPath(url.searchParams.get("redirectTo"));

/**
 * Redirects to the page that was asked for, as a new document, since it may belong to another app
 * behind this login.
 */
function onward(url: URL, fragment = ""): Response {
  const page = wantedPage(url);
  return redirectDocument(
    fragment.startsWith("#") && !page.includes("#") ? localPath(page + fragment) : page,
  );
}

export const middleware: Route.MiddlewareFunction[] = [
  // Someone who is signed in goes straight on. A loader could not do this, as it also runs after a
  // failed sign-in as someone else.
  async ({ request, url }) => {
    const isOpening = request.method === "GET" && !new URL(request.url).pathname.endsWith(".data");
    if (isOpening && (await getCurrentUser())) throw onward(url);
  },
  async ({ request, url }) => {
    if (!url.searchParams.has("redirectTo") || !(await hasExpiredSession())) return;
    const isFromOwnPage = request.headers.get("sec-fetch-site") === "same-origin";
    noteLeftPage(wantedPage(url), request.method === "GET" && isFromOwnPage);
  },
];

async function whySignIn(url: URL): Promise<string | undefined> {
  if (await needsSetup())
    return /* i18n */ "There are no accounts yet. Open the setup link that the server printed when it started.";
  if (await hasExpiredSession()) return messageFor("AUTH_SESSION_EXPIRED");
  return url.searchParams.has("redirectTo") ? messageFor("AUTH_UNAUTHORIZED") : undefined;
}

export async function loader({
  url,
}: Route.LoaderArgs): Promise<{ reason?: string; shared: boolean; token: string }> {
  const reason = await whySignIn(url);
  return { reason: reason && getI18n().t(reason), shared: isSharedComputer(), token: visitToken() };
}

export async function action({
  request,
  url,
}: Route.ActionArgs): Promise<Answer<Refusal & { token: string }>> {
  const form = await readForm(request);
  if (form.get("intent") === "forgot") {
    return redirectWith("/forgot-password", { email: form.get("email")?.toString().slice(0, 254) });
  }
  const { isOver, isPageOld, token } = visitOf(form);
  const fragment = form.get("fragment")?.toString();
  const answer = await submitForm(form, schema, async ({ email, password, shared = false }) => {
    if (isOver) {
      // They have signed in already, in another tab or by a first press of the button.
      if ((await getCurrentUser())?.email === email) return onward(url, fragment);
      throw new FormError(VISIT_IS_OVER, "password");
    }
    const { mustChangePassword } = await signIn({ email, password, shared });
    if (mustChangePassword) return redirectDocument("/profile/password");
    const isAnothers = isPageOld || isLeftByAnother(wantedPage(url), email);
    return isAnothers ? redirectDocument(homePath()) : onward(url, fragment);
  });
  return answer instanceof Response ? answer : data({ ...answer.data, token }, answer.init ?? {});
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
  loaderData: { reason, shared, token },
  actionData,
}: Route.ComponentProps): ReactNode {
  const i18n = useI18n();
  const { flash } = useFrame();
  const [{ hash }, isHydrated] = [useLocation(), useHydrated()];
  const hasOtherNews = flash?.message || actionData?.form?.status;
  return (
    <Page title={i18n.t("Sign in")} width="narrow" hasLogo>
      {reason && !hasOtherNews && <p className="notice info">{reason}</p>}
      <div className="card">
        <ValidatedForm schema={schema} defaults={{ email: flash?.email, shared }} isRepeatable>
          {(fields) => (
            <>
              <input type="hidden" name={TOKEN_FIELD} value={actionData?.token ?? token} />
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
