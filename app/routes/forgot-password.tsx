import type { ReactNode } from "react";
import { z } from "zod";
import { emailField } from "~/auth/fields";
import { describeLifetime } from "~/auth/lifetimes";
import { canMail, isMailSetUp, requestPasswordReset } from "~/auth.server";
import { useFrame } from "~/components/frame";
import { Page } from "~/components/page";
import { TextField } from "~/forms/fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { redirectWith } from "~/platform/http/flash";
import type { Route } from "./+types/forgot-password";

const schema = z.object({ email: emailField });

export function loader(): { hasMail: boolean } {
  return { hasMail: isMailSetUp() };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async ({ email }) => {
    await requestPasswordReset(email);
    const message = canMail(email)
      ? `Check your email. If that address has an account, a reset link is on its way. It works for ${describeLifetime("reset-password")}. If none comes, ask an admin: an account that is closed or has no password is sent none.`
      : "Now ask an admin for a reset link, as none can be mailed to you. If that address has an account, they can see your request. If you are the only admin, run gatehouse reset-link with your email on the server.";
    return redirectWith("/login", { message, email });
  });
}

export default function ForgotPassword({
  loaderData: { hasMail },
}: Route.ComponentProps): ReactNode {
  const email = useFrame().flash?.email;
  return (
    <Page
      title="Forgot your password?"
      lead={
        hasMail
          ? "We will mail you a link to choose a new one."
          : "Ask an admin for a link to choose a new one. This tells them who needs it."
      }
      width="narrow"
      back={{ to: "/login", label: "Sign in" }}
    >
      <div className="card">
        <ValidatedForm schema={schema} defaults={{ email }}>
          {(fields) => (
            <>
              <TextField field={fields.email} label="Email" type="email" autoComplete="username" />
              <Submit>{hasMail ? "Send reset link" : "Ask for a reset link"}</Submit>
            </>
          )}
        </ValidatedForm>
      </div>
      <p className="hint">
        {hasMail && "If no mail comes, ask an admin: they can let you in without it. "}
        If you are the only admin, run <code>npx gatehouse reset-link</code> with your email, in
        Gatehouse's folder on the server.
      </p>
    </Page>
  );
}
