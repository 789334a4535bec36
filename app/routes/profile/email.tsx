import type { ReactNode } from "react";
import { z } from "zod";
import { currentPasswordField, emailField } from "~/auth/fields";
import { requestEmailChange, requireUser } from "~/auth.server";
import { AccountField, PasswordField, TextField } from "~/forms/fields";
import { ValidatedForm } from "~/forms/form";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { redirectWithFlash } from "~/platform/http/flash";
import type { Route } from "./+types/email";
import { ProfilePage } from "./profile-page";

const schema = z.object({ email: emailField, currentPassword: currentPasswordField });

export async function loader(): Promise<{ email: string }> {
  return { email: (await requireUser()).email };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async (change) => {
    await requestEmailChange(change);
    return redirectWithFlash(
      "/profile",
      `Check ${change.email} for a link. Your email changes when you use it.`,
    );
  });
}

export default function ChangeEmail({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <ProfilePage
      title="Change your email"
      lead="We will mail a link to the new address to confirm it."
    >
      <ValidatedForm schema={schema}>
        {(fields) => (
          <>
            <AccountField email={loaderData.email} />
            <TextField field={fields.email} label="New email" type="email" autoComplete="off" />
            <PasswordField field={fields.currentPassword} label="Current password" />
            <Submit>Send confirmation link</Submit>
          </>
        )}
      </ValidatedForm>
    </ProfilePage>
  );
}
