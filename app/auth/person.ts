// A person's fields. The forms, saving, the stale-edit check, the audit trail, erasing and the columns
// of a staff list all follow this list.

import { z } from "zod";
import type { PersonField } from "~db/schema";
import {
  dayField,
  emailField,
  languageField,
  nameField,
  newEmailField,
  parseInput,
  phoneField,
  rolesField,
  staffNumberField,
} from "./fields";

export interface FieldRules {
  label: string;
  schema: z.ZodType;
  isOptional?: boolean;
  /** With "self", people may also change it on their own profile. */
  editedBy: "admin" | "self";
  /** Erasing a person removes this field's value, from the audit trail too. */
  isErased: boolean;
  /** `{zone}` in a hint stands for `TIME_ZONE`. */
  input?: { type?: "tel" | "date" | "url"; hint?: string };
  /** The field's other headings in a staff list, in lower case and with only letters and digits. */
  headings?: RegExp[];
}

export const PERSON_FIELDS = {
  name: { label: /* i18n */ "Name", schema: nameField, editedBy: "self", isErased: true },
  email: { label: "Email", schema: emailField, editedBy: "admin", isErased: true },
  phone: {
    label: /* i18n */ "Phone",
    schema: phoneField,
    isOptional: true,
    editedBy: "self",
    isErased: true,
    input: { type: "tel" },
  },
  staffNumber: {
    label: "Staff number",
    schema: staffNumberField,
    isOptional: true,
    editedBy: "admin",
    isErased: true,
    input: { hint: "As on the payroll. It helps a staff list to tell who is who." },
    // A bare "No." or "ID" is not a staff number's heading, as such a column often just counts the rows.
    headings: [
      /^(staff|employee|emp|personnel|worker|associate)(number|num|no|nr|id|identifier|ref|reference|code)$/,
      /^payroll(number|no|id|identifier|ref|reference)$/,
      /^(personal|pers|mitarbeiter|personeels|medewerkers?|werknemers?)(nummer|nr)$|^(mitarbeiter|medewerker)id$/,
      /^((n|no|num|numero|id|code|codigo)(de|d)?)(empleado|trabajador|employe|salarie|matricule)$|^(matricule|legajo)$/,
    ],
  },
  language: {
    label: /* i18n */ "Language",
    schema: languageField,
    isOptional: true,
    editedBy: "self",
    isErased: true,
    headings: [
      /^(preferred|display|user|employee)?(language|lang|locale)$|^(sprache|langue|idioma|taal)$/,
    ],
  },
  roles: { label: "Roles", schema: rolesField, editedBy: "admin", isErased: false },
  /** The last day of access, as YYYY-MM-DD in `TIME_ZONE`. */
  accessEndsOn: {
    label: "Last day of access",
    schema: dayField,
    isOptional: true,
    editedBy: "admin",
    isErased: false,
    input: {
      type: "date",
      hint: "For seasonal staff. Access ends at midnight at the end of that day, {zone} time.",
    },
  },
} as const satisfies Record<PersonField, FieldRules>;

type Declared = typeof PERSON_FIELDS;
type FieldWith<Rules> = { [F in PersonField]: Declared[F] extends Rules ? F : never }[PersonField];
type Optional = FieldWith<{ isOptional: true }>;
type Values = { -readonly [F in PersonField]: z.output<Declared[F]["schema"]> };

export type PersonDetails = Omit<Values, Optional> & Partial<Pick<Values, Optional>>;

/** A field left out stays as it is. Null or "" clears an optional one. */
export type UpdateUserDTO = {
  [F in PersonField]?: Values[F] | (F extends Optional ? null : never);
};

export const FIELD_NAMES = Object.keys(PERSON_FIELDS) as PersonField[];
export const SELF_EDITABLE_FIELDS = FIELD_NAMES.filter(
  (name): name is FieldWith<{ editedBy: "self" }> => PERSON_FIELDS[name].editedBy === "self",
);
export const ERASED_FIELDS = FIELD_NAMES.filter(
  (name): name is FieldWith<{ isErased: true }> => PERSON_FIELDS[name].isErased,
);

/** The importer has its own code for each of these fields. */
export const CORE_FIELDS = ["name", "email", "roles", "phone", "accessEndsOn"] as const;

export type ExtraField = Exclude<PersonField, (typeof CORE_FIELDS)[number]>;

/** Every other field is one plain column of a staff list. */
export const EXTRA_FIELDS = FIELD_NAMES.filter(
  (name): name is ExtraField => !CORE_FIELDS.some((core) => core === name),
);

/** Makes an object that has one entry for each of these person fields. */
export function mapPersonFields<Name extends PersonField, Value>(
  names: readonly Name[],
  make: (name: Name, rules: FieldRules) => Value,
): Record<Name, Value> {
  const entries = names.map((name) => [name, make(name, PERSON_FIELDS[name])]);
  return Object.fromEntries(entries);
}

type Shape<Output, Name extends keyof Output> = { [F in Name]-?: z.ZodType<Output[F]> };

/** Checks these fields as they are filled in for a person. */
export function personSchemaFor<Name extends PersonField>(
  names: Name[],
): z.ZodObject<Shape<PersonDetails, Name>> {
  const shape = mapPersonFields(names, (_name, { schema, isOptional }) =>
    isOptional
      ? schema.transform((value) => (value === "" ? undefined : value)).optional()
      : schema,
  );
  return z.object(shape as Shape<PersonDetails, Name>);
}

export const newPersonSchema = personSchemaFor(FIELD_NAMES).extend({ email: newEmailField });

/** Checks a change to these fields, and drops any other. */
export function parsePersonEdit(names: PersonField[], edit: unknown): UpdateUserDTO {
  const emptyAsNull = (value: unknown) =>
    typeof value === "string" ? value.trim() || null : value;
  const shape = mapPersonFields(names, (_name, { schema, isOptional }) =>
    isOptional ? z.preprocess(emptyAsNull, schema.nullish()) : schema.optional(),
  );
  return parseInput(z.object(shape), edit) as UpdateUserDTO;
}
