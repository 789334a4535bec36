import { type ComponentProps, type ReactNode, use, useRef, useState } from "react";
import { PASSWORD_HINT } from "~/auth/password-length";
import { useI18n } from "~/languages/provider";
import { toClockTime } from "./local-time";
import {
  CLEARED_PASSWORDS_FIELD,
  PageStateContext,
  SHOWN_FIELD,
  useAutoComplete,
} from "./page-state";
import { useAfterNavigation } from "./use-after-navigation";
import { useHydrated } from "./use-hydrated";

/** The part of Conform's field metadata that the components use. */
export interface FormField {
  id: string;
  name: string;
  errors?: string[];
  allErrors?: Record<string, string[]>;
  initialValue?: unknown;
}

/** Returns the error about a list field itself or, failing that, the first error about one of its items. */
export function firstErrorOf({ errors, allErrors = {} }: FormField): string | undefined {
  return errors?.[0] ?? Object.values(allErrors)[0]?.[0];
}

type Control = { id: string; name: string; defaultValue: string };

export function inputPropsOf({ id, name, initialValue }: FormField): Control {
  return { id, name, defaultValue: String(initialValue ?? "") };
}

interface Described {
  id: string;
  hint?: string;
  error?: string;
}

export interface FieldProps {
  field: FormField;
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

/** Tells the server that a field was on the form, in case it posts nothing itself. */
export function PresenceInput({
  field,
  disabled,
}: {
  field?: FormField;
  disabled?: boolean;
}): ReactNode {
  return field && <input type="hidden" name={SHOWN_FIELD} value={field.name} disabled={disabled} />;
}

export function HintAndError({ id, hint, error }: Described): ReactNode {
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
      <HintAndError {...notes} />
      {children}
    </div>
  );
}

/**
 * A date input that tells the stylesheet when it is empty, because WebKit shows today's date in an
 * empty one.
 */
export function DateInput(input: ComponentProps<"input">): ReactNode {
  const [isEmpty, setEmpty] = useState<boolean>();
  const served = input.defaultValue ? undefined : "served";
  return (
    <input
      type="date"
      {...input}
      ref={(element) => {
        if (element) setEmpty(!element.value);
      }}
      onBlur={({ target }) => setEmpty(!target.value)}
      data-empty={isEmpty ?? served}
    />
  );
}

type TextFieldProps = FieldProps &
  Pick<ComponentProps<"input">, "inputMode" | "autoCapitalize" | "min" | "max" | "step"> & {
    type?: "text" | "email" | "tel" | "date" | "datetime-local" | "time" | "number" | "url";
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
  const Input = type.startsWith("date") ? DateInput : "input";
  const [control, { timeZone }] = [inputPropsOf(field), use(PageStateContext)];
  if (type === "datetime-local") control.defaultValue = toClockTime(control.defaultValue, timeZone);
  // Conform writes a `Date` with its time, which a date input would show as empty.
  if (type === "date") control.defaultValue = control.defaultValue.replace(/T.*/, "");
  return (
    <Field label={label} {...notes}>
      <Input
        {...control}
        type={type}
        // The schema says which numbers are allowed. Left to itself, a browser refuses decimals.
        step={type === "number" ? "any" : undefined}
        {...input}
        autoComplete={useAutoComplete(input.autoComplete)}
        {...describedBy(notes)}
        spellCheck={false}
      />
    </Field>
  );
}

/**
 * `isNew` keeps password managers from filling in a saved password, and lets them offer a new one.
 * Once a post is over the field is empty, as it is without scripts, for whoever finds the page next.
 */
export function PasswordField({
  field,
  label,
  isNew,
  hint,
  autoFocus,
}: FieldProps & { isNew?: boolean; autoFocus?: boolean }): ReactNode {
  const i18n = useI18n();
  const [isShown, setShown] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const [wasEmptied, setEmptied] = useState(false);
  useAfterNavigation(() => {
    if (!input.current) return;
    setEmptied(input.current.value !== "");
    input.current.value = "";
    setShown(false);
  });
  const notes = {
    id: field.id,
    hint: hint ?? (isNew ? i18n.t(PASSWORD_HINT) : undefined),
    error: field.errors?.[0],
  };
  return (
    <Field label={label} {...notes}>
      {wasEmptied && <input type="hidden" name={CLEARED_PASSWORDS_FIELD} value={field.name} />}
      <div className="password">
        <input
          ref={input}
          id={field.id}
          name={field.name}
          type={isShown ? "text" : "password"}
          {...describedBy(notes)}
          // biome-ignore lint/a11y/noAutofocus: a prompt that has just appeared is what the page is waiting for
          autoFocus={autoFocus}
          autoComplete={isNew ? "new-password" : "current-password"}
          autoCapitalize="none"
          spellCheck={false}
        />
        {useHydrated() && (
          <button type="button" aria-controls={field.id} onClick={() => setShown(!isShown)}>
            {isShown ? i18n.t("Hide") : i18n.t("Show")}
            <span className="visually-hidden">
              {" "}
              {i18n.language === "en" ? label.toLowerCase() : label}
            </span>
          </button>
        )}
      </div>
    </Field>
  );
}
