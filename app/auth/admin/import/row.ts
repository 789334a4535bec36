// One row of a file as one person.

import { personSchema } from "~/auth/core/users/input";
import { fold, tidyEmail } from "~/text";
import type { InviteUserDTO } from "../create";
import type { Reading } from "./titles";

/** One row as it was understood. With no problems and no `leaving`, `person` is there. */
export interface ReadRow {
  line: number;
  name: string;
  email: string;
  person?: InviteUserDTO;
  problems: string[];
  /** What in the row says that they have left. */
  leaving?: string;
}

/** A row's fields as text, with its dates read and its roles and status judged. */
export interface Fields
  extends Record<"name" | "firstName" | "lastName" | "email" | "phone", string> {
  line: number;
  roles: Reading;
  lastDay?: string;
  leaving?: string;
  /** Problems that were seen in getting this far. */
  problems: string[];
}

const ROUNDED_BY_SPREADSHEET = /^\d([.,]\d+)?e\+?\d+$/i;

/** Beside a surname column, "Name" may be the given name, the whole name, or one made for display. */
function joinName({ name, firstName, lastName }: Fields): string {
  const given = name || firstName;
  if (!lastName || given.endsWith(` ${lastName}`)) return given;
  if (given.startsWith(`${lastName},`) && !firstName)
    return `${given.slice(lastName.length + 1)} ${lastName}`;
  const words = (text: string) => ` ${fold(text).replace(/[^\p{L}\p{N}]+/gu, " ")} `;
  const hasSurname = name !== "" && words(name).includes(words(lastName));
  if (firstName && (hasSurname || name.includes(" "))) return `${firstName} ${lastName}`;
  return hasSurname ? name : `${given} ${lastName}`;
}

export function readRow(fields: Fields): ReadRow {
  const { line, email, phone, roles, lastDay, leaving } = fields;
  const name = joinName(fields)
    .replace(/[\n\t]/g, " ")
    .trim();
  const shown = {
    line,
    name: name.slice(0, 200),
    email: tidyEmail(email.slice(0, 400)).slice(0, 254),
  };
  if (leaving) return { ...shown, problems: [], leaving };

  const parsed = personSchema.safeParse({
    name,
    email,
    roles: roles.roles,
    phone,
    accessEndsOn: lastDay,
  });
  const typed: Record<PropertyKey, string | undefined> = { email, phone, accessEndsOn: lastDay };
  const problems = (parsed.error?.issues ?? []).map(({ path: [field = ""], message }) => {
    if (field === "roles") return roles.problem ?? message;
    return typed[field] ? `${message}, not "${typed[field].slice(0, 60)}"` : message;
  });
  if (ROUNDED_BY_SPREADSHEET.test(phone)) {
    problems.push(
      `The spreadsheet rounded the phone number to ${phone}. Format that column as text`,
    );
  }
  problems.unshift(...fields.problems);
  return { ...shown, problems, person: problems.length === 0 ? parsed.data : undefined };
}
