// One row of a file as one person.

import type { InviteUserDTO } from "~/auth/accounts/add";
import { EXTRA_FIELDS, newPersonSchema, PERSON_FIELDS, type PersonDetails } from "~/auth/person";
import type { UserRole } from "~/auth/roles";
import { fold, tidy, tidyEmail, tidyStrictly } from "~/text";
import type { ImportField } from "../choices";
import type { Employment } from "./employment";
import type { Sign } from "./signs";
import type { Reading } from "./titles";

type Stated = Partial<PersonDetails>;

/** A person as one row of the file states them. */
export interface ListedPerson {
  line: number;
  name: string;
  email: string;
  /** The row's valid values. An empty cell is left out, and so changes nothing in an account. */
  stated: Stated;
  /** The account that the row would make. A row with `problems` or `leaving` makes none. */
  person?: InviteUserDTO;
  /** Why the row can make no account. */
  problems: string[];
  /** The problems that stop an update too. A missing role, for one, matters only for someone new. */
  faults: string[];
  /** The row's only problem is its role, or its status, and the admin can be asked for that. */
  lacks?: "role" | "status";
  /** What in the row says that the person has left. */
  leaving?: string;
  /** What suggests that the person has left, where the row does not state it. */
  sign?: Sign;
  /** The roles that the row's job title points to. */
  titleRoles?: UserRole[];
  /** The file has a column for last days, and the row's cell is empty. */
  hasNoLastDay?: boolean;
  /** Values of extra fields that could not be used, such as `Language "Klingon"`. */
  unusable: string[];
}

/** A row's fields as text, with its dates read and its roles and status judged. */
interface Fields {
  line: number;
  employment?: Employment;
  cell(field: ImportField): string;
  roles: Reading;
  /** The file has a column for last days. */
  hasLastDays: boolean;
  signFor(person: { name: string; email: string }): Sign | undefined;
  /** Problems that were seen in getting this far. */
  problems: string[];
}

const ROUNDED_BY_SPREADSHEET = /^\d([.,]\d+)?e\+?\d+$/i;

/** Beside a surname column, "Name" may be the given name, the whole name, or one made for display. */
function joinName({ cell }: Fields): string {
  const [name, firstName, rest] = [cell("name"), cell("firstName"), cell("lastName")];
  const hasPrefix = !rest || `${rest} `.startsWith(`${cell("surnamePrefix")} `);
  const lastName = hasPrefix ? rest : `${cell("surnamePrefix")} ${rest}`.trim();
  const given = name || firstName;
  if (!lastName || given.endsWith(` ${lastName}`)) return given;
  if (given.startsWith(`${lastName},`) && !firstName)
    return `${given.slice(lastName.length + 1)} ${lastName}`;
  if (firstName) return `${firstName} ${lastName}`;
  const words = (text: string) => ` ${fold(text).replace(/[^\p{L}\p{N}]+/gu, " ")} `;
  return words(name).includes(words(lastName)) ? name : `${name} ${lastName}`;
}

/** "Terry Gone (LEFT)" is called Terry Gone. */
function withoutNote(name: string, note: string): string {
  const at = name.lastIndexOf(note);
  if (note === name || at < 0) return name;
  const before = name.slice(0, at).replace(/[\s([{*:;,|/–—-]+$/, "");
  return `${before} ${name.slice(at + note.length).replace(/^[\s)\]}*:;,|!/–—-]+/, "")}`.trim();
}

/** An account can do without these fields, so a bad value in one is reported and does not stop the file. */
function readExtras({ cell }: Fields): { extras: Stated; unusable: string[] } {
  const extras: Record<string, unknown> = {};
  const unusable: string[] = [];
  for (const field of EXTRA_FIELDS.filter(cell)) {
    const [text, { label, schema }] = [cell(field), PERSON_FIELDS[field]];
    const { success, data } = schema.safeParse(text);
    if (success && !(text.includes("+") && ROUNDED_BY_SPREADSHEET.test(text)))
      extras[field] = data || undefined;
    else unusable.push(`${label} "${text.slice(0, 60)}"`);
  }
  return { extras, unusable };
}

export function readRow(fields: Fields): ListedPerson {
  const { line, cell, roles, employment } = fields;
  const { lastDay, questions = [] } = employment ?? {};
  const [email, phone] = [cell("email"), cell("phone")];
  const written = joinName(fields)
    .replace(/[\n\t]/g, " ")
    .trim();
  const address = tidyEmail(email.slice(0, 400)).slice(0, 254);
  const sign = fields.signFor({ name: written, email: address });
  const name = sign?.noteOnName ? withoutNote(written.slice(0, 400), sign.noteOnName) : written;
  const { extras, unusable } = readExtras(fields);
  const row: ListedPerson = {
    line,
    name: name.slice(0, 200),
    email: address,
    leaving: employment?.leaving ?? (sign?.isConfirmed ? sign.saying : undefined),
    stated: { phone, staffNumber: extras.staffNumber },
    problems: [],
    faults: [],
    unusable: [],
  };
  if (row.leaving) return row;

  const typed: Record<PropertyKey, string | undefined> = { email, phone, accessEndsOn: lastDay };
  const parsed = newPersonSchema.safeParse(
    Object.assign({ name, roles: roles.roles }, typed, extras),
  );
  const issues = parsed.error?.issues ?? [];
  const explain = ({ path: [field = ""], message }: (typeof issues)[number]) =>
    (field === "roles" && roles.problem) ||
    (typed[field] ? `${message}, not "${typed[field].slice(0, 60)}"` : message);
  const others = [...fields.problems];
  if (ROUNDED_BY_SPREADSHEET.test(phone))
    others.push(`The spreadsheet rounded the phone number to ${phone}. Format that column as text`);
  const problems = [...others, ...questions, ...issues.map(explain)];
  const inFilledCells = issues.filter(({ path: [field = ""] }) =>
    field === "name" ? name : typed[field],
  );
  const faults = [...others, ...inFilledCells.map(explain)];
  const canBeAnswered = problems.length > 0 && faults.length === 0 && name !== "" && email !== "";
  const stated: Stated = {
    name: tidy(name),
    email: address,
    phone: tidyStrictly(phone) || undefined,
    roles: roles.isStated ? roles.roles : undefined,
    accessEndsOn: lastDay,
    ...extras,
  };
  for (const { path } of issues) delete stated[path[0] as keyof Stated];
  return Object.assign(row, {
    sign,
    problems,
    unusable,
    lacks: canBeAnswered ? (questions.length > 0 ? "status" : "role") : undefined,
    person: problems.length === 0 ? parsed.data : undefined,
    stated,
    faults: [...faults, ...questions],
    titleRoles: roles.isStated ? undefined : roles.implied,
    hasNoLastDay: fields.hasLastDays && !lastDay,
  } satisfies Partial<ListedPerson>);
}
