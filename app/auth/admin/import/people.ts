import { personSchema } from "~/auth/core/users/input";
import { invalidInput } from "~/auth/errors";
import { MAX_IMPORT_ROWS } from "~/auth/import-limits";
import { ROLE_LABELS, USER_ROLES } from "~/auth/roles";
import { readDates } from "~/spreadsheets/dates";
import { decode } from "~/spreadsheets/decode";
import type { ReadOptions } from "~/spreadsheets/options";
import { type Row, readTable } from "~/spreadsheets/read-csv";
import { Unreadable } from "~/spreadsheets/unreadable";
import { fold, squash } from "~/text";
import type { InviteUserDTO } from "../create";
import { type Column, type Columns, countHeadings, findColumns } from "./columns";

/** One row as it was understood. With no problems, `person` is there. */
export interface ReadRow {
  line: number;
  name: string;
  email: string;
  person?: InviteUserDTO;
  problems: string[];
}

const ROLE_SPELLINGS = new Map<string, string>([
  ...USER_ROLES.flatMap((role) =>
    [role, ROLE_LABELS[role], `${role}s`].map((spelling) => [squash(spelling), role] as const),
  ),
  ["administrator", "admin"],
]);
const LONGEST_ROLE_WORDS = 3;
const NO_VALUE = /^(-+|–|—|n\/?a|none|never|null|permanent)$/i;
const ROUNDED_BY_SPREADSHEET = /^\d([.,]\d+)?e\+?\d+$/i;

/** Spaces separate roles but also occur in them, so the longest run of words that names one wins. */
function readRoles(text: string): { roles: string[]; unknown: string[] } {
  const words = fold(text.slice(0, 500))
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word && word !== "and");
  const roles: string[] = [];
  const unknown: string[] = [];
  while (words.length > 0) {
    let length = Math.min(LONGEST_ROLE_WORDS, words.length);
    while (length > 1 && !ROLE_SPELLINGS.has(words.slice(0, length).join(""))) length--;
    const spelling = words.splice(0, length).join("");
    const role = ROLE_SPELLINGS.get(spelling);
    if (role) roles.push(role);
    else unknown.push(spelling);
  }
  return { roles, unknown };
}

function cellOf({ cells }: Row, columns: Columns, column: Column): string {
  const text = cells[columns[column] ?? -1] ?? "";
  const isOptional = column === "phone" || column === "accessEndsOn";
  return isOptional && NO_VALUE.test(text) ? "" : text;
}

function readPerson(row: Row, columns: Columns, width: number, accessEndsOn?: string): ReadRow {
  const cell = (column: Column) => cellOf(row, columns, column);
  // Beside a surname column, "Name" holds only the given name, unless it already ends with the surname.
  const given = cell("name") || cell("firstName");
  const whole = given.endsWith(` ${cell("lastName")}`) ? given : `${given} ${cell("lastName")}`;
  const name = whole.replace(/[\n\t]/g, " ").trim();
  const email = cell("email");
  const { roles, unknown } = readRoles(cell("roles"));

  const parsed = personSchema.safeParse({ name, email, roles, phone: cell("phone"), accessEndsOn });
  const problems = (parsed.error?.issues ?? []).flatMap(({ path: [field], message }) => {
    if (field === "roles" && unknown.length > 0) return [];
    const typed = field === "name" ? "" : cell(field as Column).slice(0, 60);
    return typed ? `${message}, not "${typed}"` : message;
  });
  if (unknown.length > 0) {
    problems.push(
      `"${unknown.join(" ")}" is not a role. The roles are ${Object.values(ROLE_LABELS).join(", ")}`,
    );
  }
  if (ROUNDED_BY_SPREADSHEET.test(cell("phone"))) {
    problems.push(
      `The spreadsheet rounded the phone number to ${cell("phone")}. Format that column as text`,
    );
  }
  if (row.cells.slice(width).some(Boolean)) {
    problems.unshift(
      "There are more cells than headings. Put quotes around any value that has the separator in it",
    );
  }
  if (problems.length > 0 || !parsed.data) {
    return { line: row.line, name: name.slice(0, 200), email: email.slice(0, 254), problems };
  }
  return { line: row.line, name, email: parsed.data.email, person: parsed.data, problems };
}

function readFile(file: Uint8Array, options: ReadOptions): { rows: ReadRow[]; notes: string[] } {
  const { text, isGuess } = decode(file, options);
  const table = readTable(text, {
    countHeadings,
    exampleHeadings: "name, email, roles",
    maxRows: MAX_IMPORT_ROWS,
  });
  if (table.rows.length === 0) throw invalidInput("The file has headings but no people", "file");
  const columns = findColumns(table.headings);
  const dateCells = table.rows.map((row) => ({
    line: row.line,
    text: cellOf(row, columns, "accessEndsOn"),
  }));
  const dates = readDates(dateCells, options.dateOrder);

  const used = Object.values(columns);
  const ignored = table.headings.flatMap((heading, at) => {
    if (used.includes(at)) return [];
    return (
      heading || (table.rows.some((row) => row.cells[at]) ? `column ${at + 1} (no heading)` : [])
    );
  });
  return {
    rows: table.rows.map((row, at) => readPerson(row, columns, table.headings.length, dates[at])),
    notes: [
      ...(ignored.length > 0 ? [`These columns are ignored: ${ignored.join(", ")}.`] : []),
      ...(isGuess ? ["The file was read as Windows-1252. Check the names that have accents."] : []),
    ],
  };
}

/** Throws when the file as a whole cannot be read. `notes` are things worth a look. */
export function readPeople(file: Uint8Array, options: ReadOptions): ReturnType<typeof readFile> {
  try {
    return readFile(file, options);
  } catch (error) {
    throw error instanceof Unreadable ? invalidInput(error.message, error.field) : error;
  }
}
