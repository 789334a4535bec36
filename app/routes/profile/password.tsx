import type { ReactNode } from "react";
import { z } from "zod";
import { currentPasswordField, newPasswordField } from "~/auth/fields";
import { changePassword, getViewer, needsCurrentPassword, type Viewer } from "~/auth.server";
import { Page } from "~/components/page";
import { PasswordField } from "~/forms/fields";
import { AccountField } from "~/forms/more-fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { useI18n } from "~/languages/provider";
import { redirectWith } from "~/platform/http/flash";
import { localPath } from "~/platform/http/local-path";
import { getI18n } from "~/platform/language";
import { reportOwnChange } from "../own-change.server";
import type { Route } from "./+types/password";
import { ProfilePage } from "./profile-page";

export const handle = { isTranslated: true };

const schema = z.object({ currentPassword: currentPasswordField, password: newPasswordField });
const excusedSchema = schema.partial({ currentPassword: true });

export async function loader(): Promise<Viewer & { asksCurrent: boolean }> {
  return { ...(await getViewer()), asksCurrent: await needsCurrentPassword() };
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, excusedSchema, async (passwords) => {
    const wasTemporary = (await getViewer()).person?.mustChangePassword;
    const points = await reportOwnChange(() => changePassword(passwords));
    return redirectWith(wasTemporary ? localPath(url.searchParams.get("next")) : "/profile", {
      message: getI18n().t(/* i18n */ "Your password has been changed."),
      points,
    });
  });
}

export default function ChangePassword({
  loaderData: { person, asksCurrent },
  actionData,
}: Route.ComponentProps): ReactNode {
  const i18n = useI18n();
  // The page may have been open long enough that it is needed now.
  const isAsked = asksCurrent || Boolean(actionData?.form?.error?.currentPassword);
  const form = (
    <ValidatedForm schema={isAsked ? schema : excusedSchema}>
      {(fields) => (
        <>
          <AccountField email={person?.email ?? ""} />
          {isAsked && (
            <PasswordField field={fields.currentPassword} label={i18n.t("Current password")} />
          )}
          <PasswordField field={fields.password} label={i18n.t("New password")} isNew />
          <Submit>{i18n.t("Change password")}</Submit>
        </>
      )}
    </ValidatedForm>
  );
  return person?.mustChangePassword ? (
    <Page
      title={i18n.t("Choose your own password")}
      lead={i18n.t("The one you were given is temporary.")}
      width="narrow"
    >
      <div className="card">{form}</div>
    </Page>
  ) : (
    <ProfilePage
      title={i18n.t("Change your password")}
      lead={i18n.t("This signs you out on your other devices.")}
    >
      {form}
    </ProfilePage>
  );
}
