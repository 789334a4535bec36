import type { ReactNode } from "react";
import { detailsSchema, editFrom, OWN_FIELDS } from "~/auth/person";
import { describeRoles } from "~/auth/roles";
import { getPendingEmail, requireUser, type User, updateProfile } from "~/auth.server";
import { HiddenField } from "~/forms/more-fields";
import { readForm } from "~/forms/read-form.server";
import { seenField, startingValues } from "~/forms/seen";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { redirectWithFlash } from "~/platform/http/flash";
import { formatDay, formatInstant } from "~/platform/time";
import { PersonFields } from "../person-fields";
import type { Route } from "./+types/index";
import { ProfilePage } from "./profile-page";

const schema = detailsSchema(OWN_FIELDS).extend({ seen: seenField.optional() });

export async function loader(): Promise<{ user: User; lastDay?: string; pending?: string }> {
  const [user, link] = [await requireUser(), await getPendingEmail()];
  return {
    user,
    lastDay: user.accessEndsOn && formatDay(user.accessEndsOn),
    pending:
      link &&
      `Changes to ${link.email} if you use the link in that mailbox by ${formatInstant(link.expiresAt)}. A new password would cancel this.`,
  };
}

export async function action({ request }: Route.ActionArgs): Promise<Answer> {
  const form = await readForm(request);
  return submitForm(form, schema, async ({ seen, ...values }) => {
    await updateProfile(editFrom(OWN_FIELDS, values, form), { seen });
    return redirectWithFlash("/profile", "Your details have been saved.");
  });
}

export default function Profile({
  loaderData: { user, lastDay, pending },
}: Route.ComponentProps): ReactNode {
  return (
    <ProfilePage title="Your profile" lead="Only an admin can change your roles.">
      <ValidatedForm schema={schema} defaults={startingValues(user, OWN_FIELDS)}>
        {(fields) => (
          <>
            <dl className="facts">
              <dt>Email</dt>
              <dd>
                {user.email}
                {pending && <p className="hint">{pending}</p>}
              </dd>
              <dt>Roles</dt>
              <dd>{describeRoles(user.roles)}</dd>
              {lastDay && (
                <>
                  <dt>Last day of access</dt>
                  <dd>{lastDay}</dd>
                </>
              )}
            </dl>
            <HiddenField field={fields.seen} />
            <PersonFields names={OWN_FIELDS} fields={fields} />
            <Submit>Save changes</Submit>
          </>
        )}
      </ValidatedForm>
    </ProfilePage>
  );
}
