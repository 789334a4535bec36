import type { ReactNode } from "react";
import { personSchemaFor, SELF_EDITABLE_FIELDS } from "~/auth/person";
import { translateRoles } from "~/auth/roles";
import { getPendingEmail, requireUser, type User, updateProfile } from "~/auth.server";
import { HiddenField } from "~/forms/more-fields";
import { seenField, startingValues } from "~/forms/seen";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { useI18n } from "~/languages/provider";
import { redirectWithFlash } from "~/platform/http/flash";
import { getI18n } from "~/platform/language";
import { formatDay, formatInstant } from "~/platform/time";
import { PersonFields, useFieldsInUse } from "../person-fields";
import type { Route } from "./+types/index";
import { ProfilePage } from "./profile-page";

export const handle = { isTranslated: true };

const schema = personSchemaFor(SELF_EDITABLE_FIELDS).extend({ seen: seenField });

export async function loader(): Promise<{ user: User; lastDay?: string; pending?: string }> {
  const [user, link] = [await requireUser(), await getPendingEmail()];
  const i18n = getI18n();
  return {
    user,
    lastDay: user.accessEndsOn && formatDay(user.accessEndsOn, i18n.language),
    pending:
      link &&
      i18n.t(
        "Changes to {email} if you use the link in that mailbox by {time}. A new password would cancel this.",
        { email: link.email, time: formatInstant(link.expiresAt, i18n.language) },
      ),
  };
}

export async function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async ({ seen, ...values }) => {
    await updateProfile(values, { seen });
    // Their language may be what they have just changed.
    await requireUser();
    return redirectWithFlash("/profile", getI18n().t(/* i18n */ "Your details have been saved."));
  });
}

export default function Profile({
  loaderData: { user, lastDay, pending },
}: Route.ComponentProps): ReactNode {
  const [i18n, names] = [useI18n(), useFieldsInUse(SELF_EDITABLE_FIELDS)];
  return (
    <ProfilePage
      title={i18n.t("Your profile")}
      lead={i18n.t("Only an admin can change your roles.")}
    >
      <ValidatedForm schema={schema} defaults={startingValues(user, names)}>
        {(fields) => (
          <>
            <dl className="facts">
              <dt>{i18n.t("Email")}</dt>
              <dd>
                {user.email}
                {pending && <p className="hint">{pending}</p>}
              </dd>
              <dt>{i18n.t("Roles")}</dt>
              <dd>{translateRoles(user.roles, i18n)}</dd>
              {lastDay && (
                <>
                  <dt>{i18n.t("Last day of access")}</dt>
                  <dd>{lastDay}</dd>
                </>
              )}
            </dl>
            <HiddenField field={fields.seen} />
            <PersonFields names={SELF_EDITABLE_FIELDS} fields={fields} />
            <Submit>{i18n.t("Save changes")}</Submit>
          </>
        )}
      </ValidatedForm>
    </ProfilePage>
  );
}
