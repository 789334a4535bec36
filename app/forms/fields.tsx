import { type FieldMetadata, getInputProps, getTextareaProps } from "@conform-to/react";
import { type ComponentProps, type ReactNode, useState } from "react";
import { PASSWORD_HINT } from "~/auth/password-length";
import { ROLE_LABELS, USER_ROLES } from "~/auth/roles";
import { useHydrated } from "./use-hydrated";

interface Described {
  id: string;
  hint?: string;
  error?: string;
}

interface FieldProps {
  field: FieldMetadata;
  label: string;
  hint?: string;
}

/** Ties a control to its hint and error. */
export function describedBy({
  id,
  hint,
  error,
}: Described): Pick<ComponentProps<"input">, "aria-describedby" | "aria-invalid"> {
  const ids = [hint && `${id}-hint`, error && `${id}-error`].filter(Boolean).join(" ");
  return { "aria-describedby": ids || undefined, "aria-invalid": error ? true : undefined };
}

function Notes({ id, hint, error }: Described): ReactNode {
  return (
    <>
      {hint && (
        <p id={`${id}-hint`} className="hint">
          {hint}
        </p>
      )}
      {error && (
        <p id={`${id}-error`} className="field-error">
          {error}
        </p>
      )}
    </>
  );
}

export function Field({
  label,
  children,
  ...notes
}: Described & { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="field">
      <label htmlFor={notes.id}>{label}</label>
      <Notes {...notes} />
      {children}
    </div>
  );
}

/** WebKit shows today's date in an empty one, and no selector says that it is empty. */
export function DateInput(input: ComponentProps<"input">): ReactNode {
  const [isEmpty, setEmpty] = useState<boolean>();
  const served = input.defaultValue ? undefined : "served";
  return (
    <input
      {...input}
      type="date"
      ref={(element) => {
        if (element) setEmpty(!element.value);
      }}
      onBlur={({ target }) => setEmpty(!target.value)}
      data-empty={isEmpty ?? served}
    />
  );
}

type TextFieldProps = FieldProps &
  Pick<ComponentProps<"input">, "inputMode" | "autoCapitalize"> & {
    type?: "text" | "email" | "tel" | "date" | "number" | "url";
    autoComplete?: string;
  };

export function TextField({
  field,
  label,
  hint,
  type = "text",
  ...input
}: TextFieldProps): ReactNode {
  const notes = { id: field.id, hint, error: field.errors?.[0] };
  const Input = type === "date" ? DateInput : "input";
  return (
    <Field label={label} {...notes}>
      <Input
        {...getInputProps(field, { type, ariaAttributes: false })}
        {...input}
        {...describedBy(notes)}
        spellCheck={false}
      />
    </Field>
  );
}

export function TextAreaField({ field, label, hint }: FieldProps): ReactNode {
  const notes = { id: field.id, hint, error: field.errors?.[0] };
  return (
    <Field label={label} {...notes}>
      <textarea
        {...getTextareaProps(field, { ariaAttributes: false })}
        {...describedBy(notes)}
        rows={4}
      />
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

/** `isNew` keeps password managers from filling in a saved password, and lets them offer a new one. */
export function PasswordField({
  field,
  label,
  isNew,
  hint,
}: Omit<FieldProps, "field"> & {
  field: Pick<FieldMetadata, "id" | "name" | "errors">;
  isNew?: boolean;
}): ReactNode {
  const [isShown, setShown] = useState(false);
  const notes = {
    id: field.id,
    hint: hint ?? (isNew ? PASSWORD_HINT : undefined),
    error: field.errors?.[0],
  };
  return (
    <Field label={label} {...notes}>
      <div className="password">
        <input
          id={field.id}
          name={field.name}
          type={isShown ? "text" : "password"}
          {...describedBy(notes)}
          autoComplete={isNew ? "new-password" : "current-password"}
          autoCapitalize="none"
          spellCheck={false}
        />
        {useHydrated() && (
          <button type="button" aria-controls={field.id} onClick={() => setShown(!isShown)}>
            {isShown ? "Hide" : "Show"}
            <span className="visually-hidden"> {label.toLowerCase()}</span>
          </button>
        )}
      </div>
    </Field>
  );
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

/** Takes a `field` of a `ValidatedForm`, or else a `name`. */
export function Checkbox({
  label,
  field,
  ...input
}: ComponentProps<"input"> & { label: string; field?: FieldMetadata }): ReactNode {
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

export function RolesField({ field }: Pick<FieldProps, "field">): ReactNode {
  const notes = {
    id: field.id,
    hint: "Tick every role they need. Admin does not include the others.",
    error: field.errors?.[0],
  };
  const ticked: unknown[] = [field.initialValue].flat();
  return (
    <fieldset className="field" aria-describedby={describedBy(notes)["aria-describedby"]}>
      <legend>Roles</legend>
      <Notes {...notes} />
      <div className="choices">
        {USER_ROLES.map((role, at) => (
          <Checkbox
            key={role}
            id={at === 0 ? field.id : undefined}
            name={field.name}
            value={role}
            label={ROLE_LABELS[role]}
            defaultChecked={ticked.includes(role)}
          />
        ))}
      </div>
    </fieldset>
  );
}

export function HiddenField({ field }: Pick<FieldProps, "field">): ReactNode {
  return <input {...getInputProps(field, { type: "hidden", ariaAttributes: false })} />;
}

type SelectProps = ComponentProps<"select"> & {
  label: string;
  hint?: string;
  /** Labels by value. As pairs they keep their order, even if the values are numbers. */
  options: Record<string, string> | [value: string, label: string][];
} & ({ name: string; error?: string; field?: never } | { field: FieldMetadata; error?: never });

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
      <select
        id={notes.id}
        name={field?.name}
        defaultValue={field?.defaultValue}
        {...describedBy(notes)}
        {...select}
      >
        {(Array.isArray(options) ? options : Object.entries(options)).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}
