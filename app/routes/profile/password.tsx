import type { ReactNode } from "react";
import { z } from "zod";
import { currentPasswordField, newPasswordField } from "~/auth/fields";
import {
  changePassword,
  getViewer,
  needsCurrentPassword,
  reportChange,
  type Viewer,
} from "~/auth.server";
import { Page } from "~/components/page";
import { PasswordField } from "~/forms/fields";
import { AccountField } from "~/forms/more-fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { redirectWith } from "~/platform/http/flash";
import { homePath } from "~/platform/http/local-path";
import type { Route } from "./+types/password";
import { ProfilePage } from "./profile-page";

const schema = z.object({ currentPassword: currentPasswordField, password: newPasswordField });
const excusedSchema = schema.partial({ currentPassword: true });

export async function loader(): Promise<Viewer & { asksCurrent: boolean }> {
  return { ...(await getViewer()), asksCurrent: await needsCurrentPassword() };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, excusedSchema, async (passwords) => {
    const wasTemporary = (await getViewer()).person?.mustChangePassword;
    const { points } = await reportChange(() => changePassword(passwords));
    return redirectWith(wasTemporary ? homePath() : "/profile", {
      message: "Your password has been changed.",
      points,
    });
  });
}

export default function ChangePassword({
  loaderData: { person, asksCurrent },
  actionData,
}: Route.ComponentProps): ReactNode {
  // The page may have been open long enough that it is needed now.
  const isAsked = asksCurrent || Boolean(actionData?.form?.error?.currentPassword);
  const form = (
    <ValidatedForm schema={isAsked ? schema : excusedSchema}>
      {(fields) => (
        <>
          <AccountField email={person?.email ?? ""} />
          {isAsked && <PasswordField field={fields.currentPassword} label="Current password" />}
          <PasswordField field={fields.password} label="New password" isNew />
          <Submit>Change password</Submit>
        </>
      )}
    </ValidatedForm>
  );
  return person?.mustChangePassword ? (
    <Page
      title="Choose your own password"
      lead="The one you were given is temporary."
      width="narrow"
    >
      <div className="card">{form}</div>
    </Page>
  ) : (
    <ProfilePage title="Change your password" lead="This signs you out on your other devices.">
      {form}
    </ProfilePage>
  );
}
