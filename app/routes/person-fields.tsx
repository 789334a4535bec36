import type { ReactNode } from "react";
import { type FieldRules, PERSON_FIELDS } from "~/auth/person";
import { ROLE_DESCRIPTIONS, ROLE_LABELS, USER_ROLES } from "~/auth/roles";
import { useFrame } from "~/components/frame";
import { Checkbox, SelectField } from "~/forms/choice-fields";
import { describedBy, type FormField, HintAndError, TextField } from "~/forms/fields";
import { LANGUAGE_NAMES } from "~/languages/names";
import { useI18n } from "~/languages/provider";

function RolesField({ field }: { field: FormField }): ReactNode {
  const notes = {
    id: field.id,
    hint: "Tick every role they need. Admin does not include the others.",
    error: field.errors?.[0],
  };
  const ticked: unknown[] = [field.initialValue].flat();
  return (
    <fieldset className="field" aria-describedby={describedBy(notes)["aria-describedby"]}>
      <legend>Roles</legend>
      <HintAndError {...notes} />
      <div className="described-choices">
        {USER_ROLES.map((role, at) => (
          <div key={role}>
            <Checkbox
              id={at === 0 ? field.id : undefined}
              name={field.name}
              value={role}
              label={ROLE_LABELS[role]}
              defaultChecked={ticked.includes(role)}
              aria-describedby={`${field.id}-${role}`}
            />
            <span id={`${field.id}-${role}`} className="hint">
              {ROLE_DESCRIPTIONS[role]}
            </span>
          </div>
        ))}
      </div>
      {/* A new tab, as leaving this page would lose what has been typed. */}
      <a href="/admin/access" target="_blank" className="help-link" rel="noreferrer">
        See what each role can open (in a new tab)
      </a>
    </fieldset>
  );
}

function EmailField({ field }: { field: FormField }): ReactNode {
  return (
    <div>
      {/* Not type="email": in a form with a date, the browser's check of it would come before ours. */}
      <TextField field={field} label="Email" inputMode="email" autoCapitalize="none" />
      <details className="help">
        <summary>No mailbox, or a shared one?</summary>
        <p className="hint">
          Each person signs in with an address of their own. Make one up that ends in .invalid, such
          as sam@staff.invalid. It is never mailed: you are shown its links, to hand over.
        </p>
      </details>
    </div>
  );
}

function LanguageField({ field, label }: { field: FormField; label: string }): ReactNode {
  const [i18n, languages = []] = [useI18n(), useFrame().viewer?.languages];
  const options = Object.fromEntries(languages.map((each) => [each, LANGUAGE_NAMES[each]]));
  return (
    <SelectField
      field={field}
      label={label}
      hint={i18n.t("For pages and mail.")}
      options={{ "": i18n.t("Not chosen"), ...options }}
    />
  );
}

/** Leaves out the language, unless there is a choice. */
export function useFieldsInUse<Name extends string>(names: Name[]): Name[] {
  const languages = useFrame().viewer?.languages;
  return names.filter((name) => name !== "language" || languages);
}

/** An input for each of these fields of a person, as `auth/person.ts` describes it. */
export function PersonFields<Name extends keyof typeof PERSON_FIELDS>({
  names,
  fields,
}: {
  names: Name[];
  fields: Record<NoInfer<Name>, FormField>;
}): ReactNode {
  const [i18n, zone = "UTC"] = [useI18n(), useFrame().forms?.timeZone];
  return useFieldsInUse(names).map((name) => {
    const { label, isOptional, input }: FieldRules = PERSON_FIELDS[name];
    if (name === "email") return <EmailField key={name} field={fields[name]} />;
    if (name === "roles") return <RolesField key={name} field={fields[name]} />;
    const shown = isOptional
      ? i18n.t("{label} (optional)", { label: i18n.t(label) })
      : i18n.t(label);
    if (name === "language") return <LanguageField key={name} field={fields[name]} label={shown} />;
    return (
      <TextField
        key={name}
        field={fields[name]}
        label={shown}
        {...input}
        hint={input?.hint && i18n.t(input.hint, { zone })}
      />
    );
  });
}
