import type { ReactNode } from "react";
import { z } from "zod";
import { emailField, nameField, newPasswordField } from "~/auth/fields";
import { completeSetup, needsSetup, requireSetupLink } from "~/auth.server";
import { Page } from "~/components/page";
import { PasswordField, TextField } from "~/forms/fields";
import { linkTokenOf } from "~/forms/query";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { redirectWithFlash } from "~/platform/http/flash";
import { HttpError } from "~/platform/http/http-error";
import { homePath } from "~/platform/http/local-path";
import type { Route } from "./+types/setup";

const schema = z.object({ name: nameField, email: emailField, password: newPasswordField });

export const middleware: Route.MiddlewareFunction[] = [
  async ({ url }) => {
    if (!(await needsSetup())) throw new HttpError(404, "Setup has already been done.");
    await requireSetupLink(linkTokenOf(url));
  },
];

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async (owner) => {
    await completeSetup(linkTokenOf(url), owner);
    return redirectWithFlash(homePath(), "Your admin account is ready.");
  });
}

export default function Setup(): ReactNode {
  return (
    <Page
      title="Create the first admin"
      lead="This account is yours. You can add everyone else next."
      width="narrow"
    >
      <div className="card">
        <ValidatedForm schema={schema}>
          {(fields) => (
            <>
              <TextField field={fields.name} label="Name" autoComplete="name" />
              <TextField field={fields.email} label="Email" type="email" autoComplete="username" />
              <PasswordField field={fields.password} label="Password" isNew />
              <Submit>Create account</Submit>
            </>
          )}
        </ValidatedForm>
      </div>
    </Page>
  );
}
