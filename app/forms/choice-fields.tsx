import type { ComponentProps, ReactNode } from "react";
import type { FormField } from "./fields";
import { controlOf, describedBy, Field } from "./fields";

/** Takes a `field` of a `ValidatedForm`, or else a `name`. */
export function Checkbox({
  label,
  field,
  ...input
}: ComponentProps<"input"> & { label: string; field?: FormField }): ReactNode {
  return (
    <label className="choice">
      <input
        type="checkbox"
        id={field?.id}
        name={field?.name}
        defaultChecked={Boolean(field?.initialValue)}
        {...input}
      />
      {label}
    </label>
  );
}

type SelectProps = ComponentProps<"select"> & {
  label: string;
  hint?: string;
  /** Labels by value. As pairs they keep their order, even if the values are numbers. */
  options: Record<string, string> | [value: string, label: string][];
} & ({ name: string; error?: string; field?: never } | { field: FormField; error?: never });

/** Takes a `field` of a `ValidatedForm`, or else a `name`. */
export function SelectField({
  label,
  hint,
  options,
  field,
  error,
  ...select
}: SelectProps): ReactNode {
  const notes = {
    id: field?.id ?? select.id ?? select.name ?? "",
    hint,
    error: field?.errors?.[0] ?? error,
  };
  return (
    <Field label={label} {...notes}>
      <select id={notes.id} {...(field && controlOf(field))} {...describedBy(notes)} {...select}>
        {(Array.isArray(options) ? options : Object.entries(options)).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}
