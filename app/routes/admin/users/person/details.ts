import type { z } from "zod";
import { checkboxField, emailField } from "~/auth/fields";
import { FIELD_NAMES, personSchemaFor } from "~/auth/person";
import { isPassedOn } from "~/auth/shown-email";
import { seenField } from "~/forms/seen";
import type { FormValues } from "~/forms/values";

export const DETAILS_FORM = "details-form";

/** The form on a person's page. */
const withEmail = personSchemaFor(FIELD_NAMES).extend({
  seen: seenField,
  stepDown: checkboxField,
  takeOverEmail: checkboxField,
});

/** Someone whose address was passed on has none to show, and needs none while they are away. */
const withoutEmail = withEmail.extend({ email: emailField.optional() });

export type Details = FormValues<z.output<typeof withoutEmail>>;

export function detailsSchemaFor(email: string): typeof withEmail | typeof withoutEmail {
  return isPassedOn(email) ? withoutEmail : withEmail;
}
