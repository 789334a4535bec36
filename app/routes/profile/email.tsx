import type { ReactNode } from "react";
import { z } from "zod";
import { currentPasswordField, emailField } from "~/auth/fields";
import { getPendingEmail, isMailSetUp, requestEmailChange, requireUser } from "~/auth.server";
import { PasswordField, TextField } from "~/forms/fields";
import { AccountField } from "~/forms/more-fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { useI18n } from "~/languages/provider";
import { redirectWith } from "~/platform/http/flash";
import { getI18n } from "~/platform/language";
import { reportOwnChange } from "../own-change.server";
import type { Route } from "./+types/email";
import { ProfilePage } from "./profile-page";

export const handle = { isTranslated: true };

const schema = z.object({ email: emailField, currentPassword: currentPasswordField });

export async function loader(): Promise<{ email: string; hasMail: boolean; pending?: string }> {
  const [{ email }, pending] = [await requireUser(), await getPendingEmail()];
  return { email, hasMail: isMailSetUp(), pending: pending?.email };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async (change) => {
    const points = await reportOwnChange(() => requestEmailChange(change));
    const [i18n, { email }] = [getI18n(), change];
    return redirectWith("/profile", {
      message: isMailSetUp()
        ? i18n.t("Check {email} for a link. Your email changes when you use it.", { email })
        : i18n.t(
            "Now ask an admin to change your email to {email}, as no mail is sent from here. They can see your request.",
            { email },
          ),
      points,
    });
  });
}

export default function ChangeEmail({ loaderData }: Route.ComponentProps): ReactNode {
  const i18n = useI18n();
  return (
    <ProfilePage
      title={i18n.t("Change your email")}
      lead={
        loaderData.hasMail
          ? i18n.t("We will mail a link to the new address to confirm it.")
          : i18n.t("Ask an admin to change it. This tells them what you want.")
      }
    >
      {loaderData.pending && (
        <p className="notice info">
          {i18n.t(
            "Your change to {email} is waiting for you to use its link. Asking for another ends it.",
            { email: loaderData.pending },
          )}
        </p>
      )}
      <ValidatedForm schema={schema}>
        {(fields) => (
          <>
            <AccountField email={loaderData.email} />
            <TextField field={fields.email} label={i18n.t("New email")} type="email" />
            <PasswordField field={fields.currentPassword} label={i18n.t("Current password")} />
            <Submit>
              {loaderData.hasMail ? i18n.t("Send confirmation link") : i18n.t("Ask for the change")}
            </Submit>
          </>
        )}
      </ValidatedForm>
    </ProfilePage>
  );
}
