import type { ComponentProps, ReactNode } from "react";
import { Link, useActionData } from "react-router";
import type { I18n } from "~/languages/i18n";
import { useI18n } from "~/languages/provider";
import {
  describedBy,
  Field,
  type FormField,
  firstErrorOf,
  HintAndError,
  inputPropsOf,
  PresenceInput,
} from "./fields";
import { useAutoComplete } from "./page-state";
import type { Refusal } from "./submit.server";

/** The values that a field starts with: none, one or several. */
const valuesOf = ({ initialValue }: FormField) =>
  [initialValue ?? []].flat().filter(Boolean).map(String);

/**
 * Takes a `field` of a `ValidatedForm`, or else a `name`. Give it a `value` if it is one of several boxes
 * that share the field.
 */
export function Checkbox({
  label,
  field,
  isInGroup,
  ...input
}: ComponentProps<"input"> & { label: string; field?: FormField; isInGroup?: boolean }): ReactNode {
  const isAlone = input.value === undefined;
  const values = field ? valuesOf(field) : [];
  const notes = { id: field?.id ?? "", error: isAlone ? field?.errors?.[0] : undefined };
  return (
    <>
      <HintAndError {...notes} />
      <label className="choice">
        <input
          type="checkbox"
          id={field && (isAlone ? field.id : `${field.id}-${input.value}`)}
          name={field?.name}
          defaultChecked={
            isAlone
              ? values.length > 0
              : values.includes(String(input.value)) || field?.initialValue === "on"
          }
          {...describedBy(notes)}
          {...input}
        />
        {label}
        {!isInGroup && <PresenceInput field={field} disabled={input.disabled} />}
      </label>
    </>
  );
}

/** Option labels by value. Give pairs to keep their order when the values are numbers. */
export type ChoiceOptions = Record<string, string> | [value: string, label: string][];

export const toOptionPairs = (options: ChoiceOptions): [string, string][] =>
  Array.isArray(options) ? options : Object.entries(options);

/** Adds any of the field's values that the options lack, which a save would otherwise drop. */
export function withCurrentValues(
  offered: [string, string][],
  field: FormField,
  i18n: I18n,
): [string, string][] {
  const own = valuesOf(field).filter((value) => !offered.some(([each]) => each === value));
  const label = (value: string) =>
    i18n.t("As it was (no longer offered)") + (own.length > 1 ? `: ${value}` : "");
  return [...own.map((value): [string, string] => [value, label(value)]), ...offered];
}

type SelectProps = ComponentProps<"select"> & {
  label: string;
  hint?: string;
  options: ChoiceOptions;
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
  const i18n = useI18n();
  const notes = {
    id: field?.id ?? select.id ?? select.name ?? "",
    hint,
    error: (field && firstErrorOf(field)) ?? error,
  };
  const offered = field
    ? withCurrentValues(toOptionPairs(options), field, i18n)
    : toOptionPairs(options);
  // A browser would otherwise select the first option, and a save would keep that.
  const isUnchosen =
    field && !select.multiple && valuesOf(field).length === 0 && offered.every(([value]) => value);
  return (
    <Field label={label} {...notes}>
      <select
        id={notes.id}
        {...(field && inputPropsOf(field))}
        {...(field && select.multiple && { defaultValue: valuesOf(field) })}
        {...describedBy(notes)}
        {...select}
        autoComplete={useAutoComplete(select.autoComplete)}
      >
        {isUnchosen && <option value="">{i18n.t("Choose one")}</option>}
        {offered.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
      <PresenceInput field={field} disabled={select.disabled} />
    </Field>
  );
}

/** Shows the form's question about this field, with a box to tick for yes. It stays while it is ticked. */
export function QuestionField({ field, label }: { field: FormField; label: string }): ReactNode {
  const { question, form } = useActionData<Refusal>() ?? {};
  const isAsked = question?.field === field.name;
  if (!isAsked && !form?.initialValue?.[field.name]) return null;
  return (
    <div className="notice warning">
      {isAsked && <p id={`${field.id}-question`}>{question.message}</p>}
      {isAsked && question.link && (
        <p>
          <Link to={question.link.to}>{question.link.label}</Link>
        </p>
      )}
      <Checkbox
        field={field}
        label={label}
        autoFocus={isAsked}
        aria-describedby={isAsked ? `${field.id}-question` : undefined}
      />
    </div>
  );
}
