import type { ReactNode } from "react";
import { isRouteErrorResponse, useLocation } from "react-router";
import { useHome } from "./frame";
import type { FrameViewer } from "./masthead";
import { Page } from "./page";

/** The body of a thrown response that the error page can show. */
export interface Failure {
  code?: string;
  message?: string;
  viewer?: FrameViewer;
}

const EXPLANATIONS: Record<number, [title: string, advice: string]> = {
  400: ["That did not work", "Go back and try again."],
  403: ["Not allowed", "If you need this page, ask an admin for the role it takes."],
  404: ["Page not found", "Check the address, or start again from the home page."],
  405: ["That did not work", "This address does not take that kind of request."],
  408: ["That took too long", "Nothing was saved. Try again where the signal is better."],
  409: ["That did not work", "Open the page again, and start afresh."],
  413: ["Too large", "Nothing was saved. Go back to the form, and try with less."],
  503: ["Back in a moment", "You have not been signed out. Wait a little, then reload this page."],
};
const CROSS_SITE: [string, string] = [
  "That did not work",
  "Nothing was changed. Open the form on this site, and try again.",
];

const UNEXPECTED: [string, string] = [
  "Something went wrong",
  "It was not your fault. Try again, and tell an admin if it keeps happening.",
];

export function failureOf(error: unknown): Failure {
  return isRouteErrorResponse(error) && typeof error.data === "object" ? (error.data ?? {}) : {};
}

function DeadLink({ message }: Failure): ReactNode {
  const { pathname } = useLocation();
  const isReset = pathname.startsWith("/reset-password");
  return (
    <Page title="This link does not work" lead={message} width="narrow">
      <div className="card stack">
        <p>
          A link works once and for a limited time, and only the newest one works. If you have used
          it already, just sign in.
        </p>
        {pathname.startsWith("/invitation") && (
          <p>Otherwise, ask an admin for another invitation.</p>
        )}
        {pathname.startsWith("/confirm-email") && (
          <p>To change your email, ask again in your profile.</p>
        )}
        <div className="actions">
          {isReset && (
            <a href="/forgot-password" className="button primary">
              Get a new link
            </a>
          )}
          <a href="/login" className="button plain">
            Sign in
          </a>
        </div>
      </div>
    </Page>
  );
}

export function ErrorPage({ error }: { error: unknown }): ReactNode {
  const home = useHome();
  const { code, message } = failureOf(error);
  if (code === "AUTH_RESET_TOKEN_INVALID") return <DeadLink message={message} />;

  const [title, advice] =
    code === "CROSS_SITE"
      ? CROSS_SITE
      : (isRouteErrorResponse(error) && EXPLANATIONS[error.status]) || UNEXPECTED;
  return (
    <Page title={title} lead={message} width="narrow">
      <div className="card stack">
        <p>{advice}</p>
        {import.meta.env.DEV && error instanceof Error && <pre>{error.stack}</pre>}
        <a href={home} className="button plain">
          Go to the home page
        </a>
      </div>
    </Page>
  );
}
