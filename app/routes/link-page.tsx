import type { ReactNode } from "react";
import { z } from "zod";
import { checkboxField, newPasswordField } from "~/auth/fields";
import type { LinkOwner } from "~/auth.server";
import { LanguageSwitch } from "~/components/language-switch";
import { Page } from "~/components/page";
import { Checkbox } from "~/forms/choice-fields";
import { PasswordField } from "~/forms/fields";
import { AccountField } from "~/forms/more-fields";
import { Submit } from "~/forms/submit";
import { ValidatedForm } from "~/forms/validated-form";
import { useI18n } from "~/languages/provider";

interface Props {
  title: string;
  lead: string;
  owner: LinkOwner;
  children: ReactNode;
}

/** The page of a mailed link. The browser may be someone else's, so it says whose link this is. */
export function LinkPage({ title, lead, owner, children }: Props): ReactNode {
  const i18n = useI18n();
  return (
    <Page
      title={title}
      lead={`${i18n.t("This link is for {name}.", { name: owner.name })} ${lead}`}
      width="narrow"
    >
      {owner.displaces && (
        <p className="notice warning">
          {i18n.t("{name} is signed in on this browser, and will be signed out.", {
            name: owner.displaces,
          })}
        </p>
      )}
      {children}
    </Page>
  );
}

export const choosePasswordSchema = z.object({ password: newPasswordField, shared: checkboxField });

/** The form behind a reset link and an invitation. */
export function ChoosePasswordForm({
  email,
  button,
  shared,
}: {
  email: string;
  button: string;
  /** For a form that signs in: whether "This is a shared computer" starts ticked. */
  shared?: boolean;
}): ReactNode {
  const i18n = useI18n();
  return (
    <ValidatedForm schema={choosePasswordSchema} defaults={{ shared }}>
      {(fields) => (
        <>
          <AccountField email={email} />
          <PasswordField field={fields.password} label={i18n.t("New password")} isNew />
          {shared !== undefined && (
            <Checkbox field={fields.shared} label={i18n.t("This is a shared computer")} />
          )}
          <Submit>{button}</Submit>
          <LanguageSwitch />
        </>
      )}
    </ValidatedForm>
  );
}
