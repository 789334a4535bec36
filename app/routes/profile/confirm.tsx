import type { ReactNode } from "react";
import { redirect } from "react-router";
import { z } from "zod";
import { currentPasswordField } from "~/auth/fields";
import { confirmOwnPassword } from "~/auth.server";
import { useFrame } from "~/components/frame";
import { Page } from "~/components/page";
import { PasswordField } from "~/forms/fields";
import { AccountField } from "~/forms/more-fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { useI18n } from "~/languages/provider";
import { localPath } from "~/platform/http/local-path";
import type { Route } from "./+types/confirm";

export const handle = { isTranslated: true };

// Where `requireRecentPassword` leads when there is no form to ask in, as in a loader.

const schema = z.object({ currentPassword: currentPasswordField });

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async ({ currentPassword }) => {
    await confirmOwnPassword(currentPassword);
    return redirect(localPath(url.searchParams.get("redirectTo")));
  });
}

export default function ConfirmPassword(): ReactNode {
  const i18n = useI18n();
  const email = useFrame().viewer?.person?.email ?? "";
  return (
    <Page
      title={i18n.t("Confirm that it is you")}
      lead={i18n.t("It is a while since you gave your password.")}
      width="narrow"
    >
      <div className="card">
        <ValidatedForm schema={schema}>
          {(fields) => (
            <>
              <AccountField email={email} />
              <PasswordField field={fields.currentPassword} label={i18n.t("Your password")} />
              <Submit>{i18n.t("Continue")}</Submit>
            </>
          )}
        </ValidatedForm>
      </div>
    </Page>
  );
}
