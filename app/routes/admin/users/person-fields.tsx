import type { FieldMetadata } from "@conform-to/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { dayField, emailField, nameField, phoneField, rolesField } from "~/auth/fields";
import { RolesField, TextField } from "~/forms/fields";

/** What an admin fills in about a person, when adding them and when editing. */
export const personFormSchema = z.object({
  name: nameField,
  email: emailField,
  phone: phoneField.optional(),
  roles: rolesField,
  accessEndsOn: dayField.optional(),
});

type Props = { fields: Record<keyof typeof personFormSchema.shape, FieldMetadata> };

/** Autocomplete is off because these are someone else's details, not the admin's own. */
export function PersonFields({ fields }: Props): ReactNode {
  return (
    <>
      <TextField field={fields.name} label="Name" autoComplete="off" />
      {/* Not type="email": in a form with a date, the browser's check of it would come before ours. */}
      <TextField
        field={fields.email}
        label="Email"
        inputMode="email"
        autoCapitalize="none"
        autoComplete="off"
      />
      <TextField field={fields.phone} label="Phone (optional)" type="tel" autoComplete="off" />
      <RolesField field={fields.roles} />
      <TextField
        field={fields.accessEndsOn}
        label="Last day of access (optional)"
        hint="For seasonal staff. Access ends at midnight at the end of that day."
        type="date"
        autoComplete="off"
      />
    </>
  );
}
