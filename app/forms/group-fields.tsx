import type { ReactNode } from "react";
import { useActionData } from "react-router";
import { useI18n } from "~/languages/provider";
import { Checkbox, type ChoiceOptions, toOptionPairs, withCurrentValues } from "./choice-fields";
import { describedBy, type FieldProps, firstErrorOf, HintAndError, PresenceInput } from "./fields";
import type { Refusal } from "./submit.server";

/** The row that a list's button has just added or moved, or the list that it took one from. */
function useChangedPart(): string | undefined {
  const { intent, initialValue } = useActionData<Refusal>()?.form ?? {};
  if (intent?.type === "remove") return intent.payload.name;
  if (intent?.type === "reorder") return `${intent.payload.name}[${intent.payload.to}]`;
  if (intent?.type !== "insert") return undefined;
  const { name, index } = intent.payload;
  const list = name
    .split(/[.[\]]+/)
    .reduce((part: unknown, key) => Object(part)[key], initialValue);
  return `${name}[${index ?? Object(list).length - 1}]`;
}

/** Goes around a nested object, a list or some tick-boxes. It shows an error about them as a whole. */
export function Fieldset({
  field,
  label,
  hint,
  children,
}: FieldProps & { children: ReactNode }): ReactNode {
  const notes = { id: field.id, hint, error: field.errors?.[0] };
  return (
    <fieldset
      id={field.id}
      className="field group"
      tabIndex={-1}
      // biome-ignore lint/a11y/noAutofocus: without scripts, the new page would start at its top
      autoFocus={useChangedPart() === field.name}
      aria-describedby={describedBy(notes)["aria-describedby"]}
    >
      <legend>{label}</legend>
      <HintAndError {...notes} />
      {children}
      <PresenceInput field={field} />
    </fieldset>
  );
}

type ChoicesProps = FieldProps & { options: ChoiceOptions };

function Choices({ type, options, field, ...group }: ChoicesProps & { type: string }): ReactNode {
  const i18n = useI18n();
  const error = firstErrorOf(field);
  return (
    <Fieldset {...group} field={{ id: field.id, name: field.name, errors: error ? [error] : [] }}>
      <div>
        {withCurrentValues(toOptionPairs(options), field, i18n).map(([value, label]) => (
          <Checkbox key={value} type={type} field={field} value={value} label={label} isInGroup />
        ))}
      </div>
    </Fieldset>
  );
}

/** A group of checkboxes, for a field that holds any number of these options. */
export function CheckboxGroup(props: ChoicesProps): ReactNode {
  return <Choices type="checkbox" {...props} />;
}

/** A group of radio buttons, for a field that holds one of these options. */
export function RadioGroup(props: ChoicesProps): ReactNode {
  return <Choices type="radio" {...props} />;
}
