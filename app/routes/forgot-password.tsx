import type { ReactNode } from "react";
import { z } from "zod";
import { emailField } from "~/auth/fields";
import { canMail, isMailSetUp, requestPasswordReset } from "~/auth.server";
import { useFrame } from "~/components/frame";
import { LanguageSwitch } from "~/components/language-switch";
import { Page } from "~/components/page";
import { TextField } from "~/forms/fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { Sentence, SLOT, useI18n } from "~/languages/provider";
import { redirectWith } from "~/platform/http/flash";
import type { Route } from "./+types/forgot-password";

export const handle = { isTranslated: true, hasLanguageSwitch: true };

const schema = z.object({ email: emailField });

export function loader(): { hasMail: boolean } {
  return { hasMail: isMailSetUp() };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async ({ email }) => {
    await requestPasswordReset(email);
    return redirectWith("/login", { news: canMail(email) ? "reset-mailed" : "reset-asked", email });
  });
}

export default function ForgotPassword({
  loaderData: { hasMail },
}: Route.ComponentProps): ReactNode {
  const i18n = useI18n();
  const { flash } = useFrame();
  return (
    <Page
      title={i18n.t("Forgot your password?")}
      lead={
        hasMail
          ? i18n.t("We will mail you a link to choose a new one.")
          : i18n.t("Ask an admin for a link to choose a new one. This tells them who needs it.")
      }
      width="narrow"
      back={{ to: "/login", label: i18n.t("Sign in") }}
    >
      <div className="card">
        <ValidatedForm schema={schema} defaults={{ email: flash?.email }}>
          {(fields) => (
            <>
              <TextField
                field={fields.email}
                label={i18n.t("Email")}
                type="email"
                autoComplete="username"
              />
              <Submit>
                {hasMail ? i18n.t("Send reset link") : i18n.t("Ask for a reset link")}
              </Submit>
              <LanguageSwitch />
            </>
          )}
        </ValidatedForm>
      </div>
      <p className="hint">
        {hasMail && `${i18n.t("If no mail comes, ask an admin: they can let you in without it.")} `}
        <Sentence
          text={i18n.t(
            "If you are the only admin, run {command} with your email, in Gatehouse's folder on the server.",
            { command: SLOT },
          )}
        >
          <code>npx gatehouse reset-link</code>
        </Sentence>
      </p>
    </Page>
  );
}
