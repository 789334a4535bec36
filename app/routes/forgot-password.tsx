import type { ReactNode } from "react";
import { z } from "zod";
import { emailField } from "~/auth/fields";
import { requestPasswordReset } from "~/auth.server";
import { Page } from "~/components/page";
import { TextField } from "~/forms/fields";
import { ValidatedForm } from "~/forms/form";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { redirectWithFlash } from "~/platform/http/flash";
import type { Route } from "./+types/forgot-password";

const schema = z.object({ email: emailField });

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async ({ email }) => {
    await requestPasswordReset(email);
    return redirectWithFlash(
      "/login",
      "Check your email. If that address has an account, a reset link is on its way. It works for one hour.",
    );
  });
}

export default function ForgotPassword(): ReactNode {
  return (
    <Page
      title="Forgot your password?"
      lead="We will mail you a link to choose a new one."
      width="narrow"
      back={{ to: "/login", label: "Sign in" }}
    >
      <div className="card">
        <ValidatedForm schema={schema}>
          {(fields) => (
            <>
              <TextField field={fields.email} label="Email" type="email" autoComplete="username" />
              <Submit>Send reset link</Submit>
            </>
          )}
        </ValidatedForm>
      </div>
    </Page>
  );
}
