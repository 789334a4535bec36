import type { ReactNode } from "react";
import { Link, redirectDocument } from "react-router";
import { z } from "zod";
import { messageFor } from "~/auth/errors";
import { currentPasswordField, emailField } from "~/auth/fields";
import { getCurrentUser, hasExpiredSession, needsSetup, signIn } from "~/auth.server";
import { useFrame } from "~/components/frame";
import { Page } from "~/components/page";
import { PasswordField, TextField } from "~/forms/fields";
import { ValidatedForm } from "~/forms/form";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { localPath } from "~/platform/http/local-path";
import type { Route } from "./+types/login";

const schema = z.object({ email: emailField, password: currentPasswordField });

/** A fresh document, because the page asked for may belong to another app behind this login. */
function onward(url: URL): Response {
  return redirectDocument(localPath(url.searchParams.get("redirectTo")));
}

export const middleware: Route.MiddlewareFunction[] = [
  // Not in the loader, which also runs after a failed attempt to sign in as someone else.
  async ({ request, url }) => {
    const isOpening = request.method === "GET" && !new URL(request.url).pathname.endsWith(".data");
    if (isOpening && (await getCurrentUser())) throw onward(url);
  },
];

export async function loader({ url }: Route.LoaderArgs): Promise<{ reason?: string }> {
  if (await needsSetup()) {
    return {
      reason:
        "There are no accounts yet. Open the setup link that the server printed when it started.",
    };
  }
  if (await hasExpiredSession()) return { reason: messageFor("AUTH_SESSION_EXPIRED") };
  return {
    reason: url.searchParams.has("redirectTo") ? messageFor("AUTH_UNAUTHORIZED") : undefined,
  };
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async (credentials) => {
    const { mustChangePassword } = await signIn(credentials);
    return mustChangePassword ? redirectDocument("/profile/password") : onward(url);
  });
}

export default function Login({
  loaderData: { reason },
  actionData,
}: Route.ComponentProps): ReactNode {
  const hasOtherNews = useFrame().flash || actionData;
  return (
    <Page title="Sign in" width="narrow">
      {reason && !hasOtherNews && <p className="notice info">{reason}</p>}
      <div className="card">
        <ValidatedForm schema={schema}>
          {(fields) => (
            <>
              <TextField field={fields.email} label="Email" type="email" autoComplete="username" />
              <PasswordField field={fields.password} label="Password" />
              <Submit>Sign in</Submit>
            </>
          )}
        </ValidatedForm>
      </div>
      <p>
        <Link to="/forgot-password" className="text-link">
          Forgot your password?
        </Link>
      </p>
    </Page>
  );
}
