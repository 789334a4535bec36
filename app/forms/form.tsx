import { parseWithZod } from "@conform-to/zod/v4";
import type { ReactNode } from "react";
import { z } from "zod";
import { type Errors, FieldsForm, type FormProps } from "./fields-form";

// Zod otherwise tries `new Function`, which the content security policy forbids.
z.config({ jitless: true });

export function validateWith(schema: z.ZodObject, form: FormData): Errors {
  return parseWithZod(form, { schema }).reply().error ?? {};
}

/** A page's form: one schema checks it in the browser, where scripts run, and on the server. */
export function ValidatedForm<Schema extends z.ZodObject>({
  schema,
  ...props
}: FormProps<keyof Schema["shape"] & string> & { schema: Schema }): ReactNode {
  return (
    <FieldsForm
      names={Object.keys(schema.shape)}
      validate={(form) => validateWith(schema, form)}
      {...props}
    />
  );
}
