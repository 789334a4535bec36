import type { ReactNode } from "react";
import type { FieldProps } from "./fields";
import { controlOf, describedBy, Field } from "./fields";

export function TextAreaField({ field, label, hint }: FieldProps): ReactNode {
  const notes = { id: field.id, hint, error: field.errors?.[0] };
  return (
    <Field label={label} {...notes}>
      <textarea {...controlOf(field)} {...describedBy(notes)} rows={4} />
    </Field>
  );
}

/** Its form needs `hasFile`. */
export function FileField({
  field,
  label,
  hint,
  accept,
}: FieldProps & { accept?: string }): ReactNode {
  const notes = { id: field.id, hint, error: field.errors?.[0] };
  return (
    <Field label={label} {...notes}>
      <input id={field.id} name={field.name} type="file" accept={accept} {...describedBy(notes)} />
    </Field>
  );
}

export function HiddenField({ field }: Pick<FieldProps, "field">): ReactNode {
  return <input type="hidden" {...controlOf(field)} />;
}

/** Says whose password this is, to the person and to their password manager. */
export function AccountField({ email }: { email: string }): ReactNode {
  return (
    <Field id="username" label="Account">
      <input
        id="username"
        name="username"
        type="email"
        autoComplete="username"
        value={email}
        readOnly
      />
    </Field>
  );
}
