import type { ReactNode } from "react";
import { z } from "zod";
import { newPasswordField, tickField } from "~/auth/fields";
import type { LinkOwner } from "~/auth.server";
import { Page } from "~/components/page";
import { Checkbox } from "~/forms/choice-fields";
import { PasswordField } from "~/forms/fields";
import { AccountField } from "~/forms/more-fields";
import { Submit } from "~/forms/submit";
import { ValidatedForm } from "~/forms/validated-form";

interface Props {
  title: string;
  lead: string;
  owner: LinkOwner;
  children: ReactNode;
}

/** The page of a mailed link. The browser may be someone else's, so it says whose link this is. */
export function LinkPage({ title, lead, owner, children }: Props): ReactNode {
  return (
    <Page title={title} lead={`This link is for ${owner.name}. ${lead}`} width="narrow">
      {owner.displaces && (
        <p className="notice warning">{`${owner.displaces} is signed in on this browser, and will be signed out.`}</p>
      )}
      {children}
    </Page>
  );
}

export const choosePasswordSchema = z.object({ password: newPasswordField, shared: tickField });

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
  return (
    <ValidatedForm schema={choosePasswordSchema} defaults={{ shared }}>
      {(fields) => (
        <>
          <AccountField email={email} />
          <PasswordField field={fields.password} label="New password" isNew />
          {shared !== undefined && (
            <>
              <input type="hidden" name="sharedAsked" value="on" />
              <Checkbox field={fields.shared} label="This is a shared computer" />
            </>
          )}
          <Submit>{button}</Submit>
        </>
      )}
    </ValidatedForm>
  );
}
