import type { ReactNode } from "react";
import { isRouteErrorResponse, useLocation } from "react-router";
import { useEnglishLang, useI18n } from "~/languages/provider";
import { useHome } from "./frame";
import type { FrameViewer } from "./masthead";
import { Page } from "./page";

/** The body of a thrown response that the error page can show. */
export interface Failure {
  code?: string;
  message?: string;
  /** The message in the reader's language, if it has been translated. */
  translated?: string;
  viewer?: FrameViewer;
}

const EXPLANATIONS: Record<number, [title: string, advice: string]> = {
  400: [/* i18n */ "That did not work", /* i18n */ "Go back and try again."],
  403: [
    /* i18n */ "Not allowed",
    /* i18n */ "If you need this page, ask an admin for the role it takes.",
  ],
  404: [
    /* i18n */ "Page not found",
    /* i18n */ "Check the address, or start again from the home page.",
  ],
  405: [
    /* i18n */ "That did not work",
    /* i18n */ "This address does not take that kind of request.",
  ],
  408: [
    /* i18n */ "That took too long",
    /* i18n */ "Nothing was saved. Try again where the signal is better.",
  ],
  409: [/* i18n */ "That did not work", /* i18n */ "Open the page again, and start afresh."],
  413: [
    /* i18n */ "Too large",
    /* i18n */ "Nothing was saved. Go back to the form, and try with less.",
  ],
  503: [
    /* i18n */ "Back in a moment",
    /* i18n */ "You have not been signed out. Wait a little, then reload this page.",
  ],
};
const CROSS_SITE: [string, string] = [
  /* i18n */ "That did not work",
  /* i18n */ "Nothing was changed. Open the form on this site, and try again.",
];

const UNEXPECTED: [string, string] = [
  /* i18n */ "Something went wrong",
  /* i18n */ "It was not your fault. Try again, and tell an admin if it keeps happening.",
];

export function failureOf(error: unknown): Failure {
  return isRouteErrorResponse(error) && typeof error.data === "object" ? (error.data ?? {}) : {};
}

function DeadLink({ lead }: { lead: ReactNode }): ReactNode {
  const i18n = useI18n();
  const { pathname } = useLocation();
  const isReset = pathname.startsWith("/reset-password");
  return (
    <Page title={i18n.t("This link does not work")} lead={lead} width="narrow">
      <div className="card stack">
        <p>
          {i18n.t(
            "A link works once and for a limited time, and only the newest one works. If you have used it already, just sign in.",
          )}
        </p>
        {pathname.startsWith("/invitation") && (
          <p>{i18n.t("Otherwise, ask an admin for another invitation.")}</p>
        )}
        {pathname.startsWith("/confirm-email") && (
          <p>{i18n.t("To change your email, ask again in your profile.")}</p>
        )}
        <div className="actions">
          {isReset && (
            <a href="/forgot-password" className="button primary">
              {i18n.t("Get a new link")}
            </a>
          )}
          <a href="/login" className="button plain">
            {i18n.t("Sign in")}
          </a>
        </div>
      </div>
    </Page>
  );
}

export function ErrorPage({ error }: { error: unknown }): ReactNode {
  const i18n = useI18n();
  const home = useHome();
  const { code, message, translated } = failureOf(error);
  const lang = useEnglishLang();
  const lead = translated ?? (message && lang ? <span lang={lang}>{message}</span> : message);
  if (code === "AUTH_RESET_TOKEN_INVALID") return <DeadLink lead={lead} />;

  const [title, advice] =
    code === "CROSS_SITE"
      ? CROSS_SITE
      : (isRouteErrorResponse(error) && EXPLANATIONS[error.status]) || UNEXPECTED;
  return (
    <Page title={i18n.t(title)} lead={lead} width="narrow">
      <div className="card stack">
        <p>{i18n.t(advice)}</p>
        {import.meta.env.DEV && error instanceof Error && <pre>{error.stack}</pre>}
        <a href={home} className="button plain">
          {i18n.t("Go to the home page")}
        </a>
      </div>
    </Page>
  );
}
