import { invalidInput } from "~/auth/errors";
import { EXTRA_FIELDS, mapPersonFields } from "~/auth/person";
import { fold, looksLikeEmail, squash } from "~/text";
import { IMPORT_FIELDS, type ImportChoices, type ImportField } from "../choices";
import { looksLikeDate } from "../spreadsheets/dates";
import type { Table } from "../spreadsheets/table";
import { isBlankDate } from "./cells";
import { headingKey, headingRank } from "./headings";

/** The positions that feed each field. A row takes the first that it has filled, and every status. */
export type Columns = Record<ImportField, number[]>;

const FIELDS = Object.keys(IMPORT_FIELDS) as ImportField[];

const TAKES_SEVERAL: ImportField[] = ["email", "phone", "status", "leftOn"];
const SOMEONE_ELSES = /manager|supervisor|emergency|recovery|kin|reports/i;
const NOT_ABOUT_WORK = /name\b|marital|civil|address|street|town|city|handed|dominant|^hand$/i;
/** A heading of this rank may or may not mean a leaving date. In a rota, "Finish" heads times of day. */
const MAY_BE_END = 3;
const STAFF_NUMBER = /^(?=.{1,60}$)[A-Z#_/\d-]*\d$/i;
const HONORIFIC = /^(mr|mrs|ms|miss|mx|dr|prof)\.?$/i;

export const valuesIn = ({ rows }: Table, at: number): string[] =>
  rows.map(({ cells }) => cells[at] ?? "").filter(Boolean);

/** The columns in which a bad value stops the import. A bad staff number, for one, is only reported. */
export const coreColumns = (columns: Columns): number[] =>
  Object.values({ ...columns, ...mapPersonFields(EXTRA_FIELDS, () => []) }).flat();

/** Whether a column is about something other than work, so that "Separated" in it does not mean "has left". */
export const isAboutSomethingElse = (heading: string): boolean =>
  /\b(manager|supervisor|emergency|kin|reports)\b/i.test(heading) || NOT_ABOUT_WORK.test(heading);

/** A heading can mislead: "Employee" may be over numbers, and "Title" over Mr and Ms. */
function isPlausible(field: ImportField, rank: number, values: string[]): boolean {
  if (field === "leftOn" && rank === MAY_BE_END)
    return values.some((value) => looksLikeDate(value) || isBlankDate(value));
  if (field === "name") return !values.every((value) => STAFF_NUMBER.test(value));
  return field !== "roles" || !values.every((value) => HONORIFIC.test(value));
}

function candidatesFor(field: ImportField, table: Table): { at: number; rank: number }[] {
  const named = table.headings
    .map((heading, at) => ({ at, rank: headingRank(field, heading) ?? -1 }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank);
  const filled = named.filter(({ at, rank }) => {
    const values = valuesIn(table, at);
    const isOnlyChoice = rank === 0 && named.length === 1;
    return values.length > 0 && (isOnlyChoice || isPlausible(field, rank, values));
  });
  // An empty column is still the one meant, if there is no other.
  return filled.length > 0
    ? filled
    : named.filter(({ at }) => valuesIn(table, at).length === 0).slice(0, 1);
}

function findEmailsByContent(table: Table): number[] {
  const at = table.headings.findIndex((heading, at) => {
    const values = valuesIn(table, at);
    return !SOMEONE_ELSES.test(heading) && values.filter(looksLikeEmail).length > values.length / 2;
  });
  return at < 0 ? [] : [at];
}

/** Beside first names, a column called "Name" that does not hold them holds surnames, as in German. */
function withSurnames(table: Table, guess: Columns): Columns {
  const [[name], [first]] = [guess.name, guess.firstName];
  if (name === undefined || first === undefined || guess.lastName.length > 0) return guess;
  const sample = table.rows.slice(0, 200).filter(({ cells }) => cells[name] && cells[first]);
  const whole = sample.filter(
    ({ cells }) =>
      ` ${fold(cells[name] ?? "")}`.includes(` ${fold(cells[first] ?? "")}`) &&
      cells[name]?.includes(" "),
  );
  return whole.length < sample.length / 2 ? { ...guess, name: [], lastName: [name] } : guess;
}

export function guessColumns(table: Table): Columns {
  const guesses = FIELDS.map((field) => {
    const positions = candidatesFor(field, table).map(({ at }) => at);
    if (field === "email" && positions.length === 0) return [field, findEmailsByContent(table)];
    return [field, TAKES_SEVERAL.includes(field) ? positions : positions.slice(0, 1)];
  });
  return withSurnames(table, Object.fromEntries(guesses));
}

function listHeadings({ headings }: Table): string {
  const found = headings.filter(Boolean).join(", ").slice(0, 400);
  return found ? `The headings are: ${found}` : "No row of headings was found";
}

function positionOf(table: Table, column: string | number): number {
  const matches = [
    (heading: string) => heading === column,
    (heading: string) => squash(heading) === squash(`${column}`),
    (heading: string) => headingKey(heading) === headingKey(`${column}`),
  ];
  const byHeading = matches.map((match) => table.headings.findIndex(match)).find((at) => at >= 0);
  const at = typeof column === "number" ? column : (byHeading ?? Number(column) - 1);
  if (table.headings[at] !== undefined) return at;
  throw invalidInput(`There is no column "${column}". ${listHeadings(table)}`, "columns");
}

/** Empties the columns that the admin has said to pass over, so that nothing is made of them. */
export function withoutIgnored(table: Table, { ignoreColumns = [] }: ImportChoices): Table {
  const ignored = ignoreColumns.map((column) => positionOf(table, column));
  if (ignored.length === 0) return table;
  const empty = (cells: string[]) => cells.map((cell, at) => (ignored.includes(at) ? "" : cell));
  const rows = table.rows.map((row) => ({ ...row, cells: empty(row.cells) }));
  return { ...table, headings: empty(table.headings), rows };
}

export function chooseColumns(
  table: Table,
  guess: Columns,
  { columns = {} }: ImportChoices,
): Columns {
  // If the admin chose a name column, it holds the whole name, and no first or last name is added to it.
  const noParts = columns.name != null && { firstName: [], surnamePrefix: [], lastName: [] };
  const parts = noParts || (columns.firstName != null && { name: [] });
  const chosen = Object.entries(columns)
    .filter(([field, column]) => field in guess && column !== undefined)
    .map(([field, column]) => [field, column === null ? [] : [positionOf(table, column)]]);
  return { ...guess, ...parts, ...Object.fromEntries(chosen) };
}

/** Refuses a file that lacks a needed column, or has two that are equally likely to be the one meant. */
export function requireUsable(table: Table, columns: Columns, choices: ImportChoices): void {
  const { suggests, everyone, defaultRoles = [] } = choices;
  const hasRoles = suggests || everyone || defaultRoles.length + columns.roles.length > 0;
  const missing = [
    columns.name.length + columns.firstName.length === 0 && "name",
    columns.email.length === 0 && "email",
    !hasRoles && "roles",
  ].filter(Boolean);
  if (missing.length > 0) {
    throw invalidInput(
      `There is no column for ${missing.join(" or ")}. ${listHeadings(table)}`,
      "columns",
    );
  }
  // The page may guess between two columns, because it shows its guess and the admin can change it.
  for (const field of suggests ? [] : (["email", "roles"] as const)) {
    const [first, second] =
      choices.columns?.[field] === undefined ? candidatesFor(field, table) : [];
    if (first?.rank !== 0 || second?.rank !== 0) continue;
    if (table.rows.every(({ cells }) => cells[first.at] === cells[second.at])) continue;
    const names = [first, second].map(({ at }) => `"${table.headings[at]}"`).join(" and ");
    throw invalidInput(`The columns ${names} mean the same thing. Choose one`, "columns");
  }
}
