import type { ReactNode } from "react";
import { z } from "zod";
import { currentPasswordField, emailField } from "~/auth/fields";
import {
  getPendingEmail,
  isMailSetUp,
  reportChange,
  requestEmailChange,
  requireUser,
} from "~/auth.server";
import { PasswordField, TextField } from "~/forms/fields";
import { AccountField } from "~/forms/more-fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { redirectWith } from "~/platform/http/flash";
import type { Route } from "./+types/email";
import { ProfilePage } from "./profile-page";

const schema = z.object({ email: emailField, currentPassword: currentPasswordField });

export async function loader(): Promise<{ email: string; hasMail: boolean; pending?: string }> {
  const [{ email }, pending] = [await requireUser(), await getPendingEmail()];
  return { email, hasMail: isMailSetUp(), pending: pending?.email };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async (change) => {
    const { points } = await reportChange(() => requestEmailChange(change));
    return redirectWith("/profile", {
      message: isMailSetUp()
        ? `Check ${change.email} for a link. Your email changes when you use it.`
        : `Now ask an admin to change your email to ${change.email}, as no mail is sent from here. They can see your request.`,
      points,
    });
  });
}

export default function ChangeEmail({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <ProfilePage
      title="Change your email"
      lead={
        loaderData.hasMail
          ? "We will mail a link to the new address to confirm it."
          : "Ask an admin to change it. This tells them what you want."
      }
    >
      {loaderData.pending && (
        <p className="notice info">{`Your change to ${loaderData.pending} is waiting for you to use its link. Asking for another ends it.`}</p>
      )}
      <ValidatedForm schema={schema}>
        {(fields) => (
          <>
            <AccountField email={loaderData.email} />
            <TextField field={fields.email} label="New email" type="email" />
            <PasswordField field={fields.currentPassword} label="Current password" />
            <Submit>{loaderData.hasMail ? "Send confirmation link" : "Ask for the change"}</Submit>
          </>
        )}
      </ValidatedForm>
    </ProfilePage>
  );
}
