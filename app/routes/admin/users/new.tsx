import type { ReactNode } from "react";
import type { z } from "zod";
import { checkboxField, newPasswordField } from "~/auth/fields";
import { FIELD_NAMES, newPersonSchema } from "~/auth/person";
import { createUser, inviteUser } from "~/auth.server";
import { Page } from "~/components/page";
import { Checkbox, QuestionField } from "~/forms/choice-fields";
import { PasswordField } from "~/forms/fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { PersonFields } from "~/routes/person-fields";
import type { Route } from "./+types/new";
import { confirmChange, confirmLink } from "./after-change.server";
import { personPath } from "./paths";
import { offerTakeOver } from "./take-over.server";

const schema = newPersonSchema.extend({
  password: newPasswordField.optional(),
  mustChangePassword: checkboxField,
  takeOverEmail: checkboxField,
});

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async (values) => {
    const person = Object.fromEntries(
      Object.entries(values).filter(([, value]) => value !== null),
    ) as z.output<typeof schema>;
    if (person.password === undefined) {
      const { user, link } = await inviteUser(person).catch(offerTakeOver);
      const page = personPath(user.id, url.searchParams);
      return confirmChange(page, [], () => confirmLink(user, "invitation", link));
    }
    const { id, name } = await createUser(person).catch(offerTakeOver);
    const message = `${name} has been added. Give them their password.`;
    return confirmChange(`/admin/users/${id}`, [id], async () => ({ message }));
  });
}

export default function NewUser({ actionData }: Route.ComponentProps): ReactNode {
  const wasPasswordCleared = actionData?.retype?.includes("password");
  return (
    <Page title="Add a user" back={{ to: "/admin/users", label: "Users" }}>
      <div className="card">
        <ValidatedForm schema={schema} defaults={{ mustChangePassword: "on" }}>
          {(fields) => (
            <>
              <PersonFields names={FIELD_NAMES} fields={fields} />
              {wasPasswordCleared && (
                <p className="notice warning">
                  For safety, the password that you typed was not kept. Type it again.
                </p>
              )}
              <div>
                <PasswordField
                  field={fields.password}
                  label="Password (optional)"
                  hint="Best left empty: they get an invitation and choose their own. Otherwise, at least 8 characters."
                  isNew
                />
                <Checkbox
                  field={fields.mustChangePassword}
                  label="They must change this password when they first sign in"
                />
              </div>
              <QuestionField
                field={fields.takeOverEmail}
                label="This is someone new: take over the address"
              />
              <Submit>Add user</Submit>
            </>
          )}
        </ValidatedForm>
      </div>
    </Page>
  );
}
