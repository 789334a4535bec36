import { type ReactNode, useState } from "react";
import { useActionData, useNavigation } from "react-router";
import { useI18n } from "~/languages/provider";
import { describedBy, Field, type FieldProps, inputPropsOf } from "./fields";
import type { Refusal } from "./submit.server";

export function TextAreaField({ field, label, hint }: FieldProps): ReactNode {
  const notes = { id: field.id, hint, error: field.errors?.[0] };
  return (
    <Field label={label} {...notes}>
      <textarea {...inputPropsOf(field)} {...describedBy(notes)} rows={4} />
    </Field>
  );
}

/** Says that a field's files are on their way. Without scripts, the browser shows that itself. */
function Uploading({ name }: { name: string }): ReactNode {
  const i18n = useI18n();
  const { state, formData } = useNavigation();
  const files = (state === "submitting" ? (formData?.getAll(name) ?? []) : []).filter(
    (each): each is File => each instanceof File && each.size > 0,
  );
  if (files.length === 0) return null;
  const megabytes = Math.max(files.reduce((sum, { size }) => sum + size, 0) / 1e6, 0.1);
  const size = megabytes.toLocaleString(i18n.language, {
    minimumFractionDigits: 1,
    maximumFractionDigits: 1,
  });
  return (
    <p role="status" className="hint">
      <progress aria-hidden />
      {i18n.t(
        "Uploading {count, plural, one {# file} other {# files}} ({size} MB). Keep this page open.",
        { count: files.length, size },
      )}
    </p>
  );
}

/** A file input. Its `ValidatedForm` needs `hasFile`. */
export function FileField({
  field,
  label,
  hint,
  accept,
  multiple,
}: FieldProps & { accept?: string; multiple?: boolean }): ReactNode {
  const i18n = useI18n();
  // Without scripts, a refused form comes back as a new page, and the browser has dropped the chosen file.
  const [isLost] = useState(Boolean(useActionData<Refusal>()?.form));
  const notes = {
    id: field.id,
    hint: isLost ? `${hint ?? ""} ${i18n.t("If you had chosen a file, choose it again.")}` : hint,
    error: field.errors?.[0],
  };
  return (
    <Field label={label} {...notes}>
      <input
        id={field.id}
        name={field.name}
        type="file"
        accept={accept}
        multiple={multiple}
        {...describedBy(notes)}
      />
      <Uploading name={field.name} />
    </Field>
  );
}

export function HiddenField({ field }: Pick<FieldProps, "field">): ReactNode {
  return <input type="hidden" {...inputPropsOf(field)} />;
}

/** Says whose password this is, to the person and to their password manager. */
export function AccountField({ email }: { email: string }): ReactNode {
  const i18n = useI18n();
  return (
    <Field id="username" label={i18n.t("Account")}>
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
