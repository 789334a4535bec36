// The importer's first stage: a file becomes the people that it states.

import { invalidInput, isAuthError } from "~/auth/errors";
import { digest } from "~/platform/crypto";
import type { ImportChoices, ImportField } from "../choices";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "../spreadsheets/limits";
import { readCsv } from "../spreadsheets/read-csv";
import type { Table } from "../spreadsheets/table";
import { isZip, readWorkbook } from "../spreadsheets/workbook/read";
import {
  type Columns,
  chooseColumns,
  guessColumns,
  requireUsable,
  withoutIgnored,
} from "./columns";
import { type DoubtfulColumn, findDoubts, withMeanings } from "./doubts";
import { checkEncoding, type EncodingSamples } from "./encoding";
import { type People, readPeople } from "./people";
import type { ListedPerson } from "./row";
import { findSigns, type Signs } from "./signs";
import { hasLeft } from "./statuses";

/** What the file has, for someone to correct our guesses by. */
interface ImportLayout {
  columns: { heading: string; sample: string }[];
  guess: Columns;
  sheet?: string;
  sheets: string[];
  /** Other sheets that could as well be the list, if the admin has not chosen. */
  otherLists: string[];
}

/** What was found out about a file, as far as it could be read. */
export interface FileReport extends Partial<Pick<People, "titles" | "oddStatuses">> {
  layout?: ImportLayout;
  /** The choices that it was read by, remembered ones included. */
  choices: ImportChoices;
  /** Names this row of headings among the remembered choices. A file with no headings has none. */
  layoutKey?: string;
  doubts?: DoubtfulColumn[];
  encodingSamples?: EncodingSamples;
  /** Why there are no rows. `field` names the choice that may mend it. */
  problem?: { message: string; field?: string };
}

export interface StaffList extends Pick<Signs, "isOfLeavers" | "elsewhere"> {
  rows: ListedPerson[];
  columns: Columns;
  notes: string[];
}

export interface ReadContext {
  /** Decides who has left. */
  today: string;
  /** Last time's choices, as JSON, by `layoutKey`. */
  remembered?: Record<string, string>;
  /** No column is guessed for these. */
  unusedFields?: ImportField[];
}

function layoutOf(
  table: Table,
  { sheet }: ImportChoices,
  unused: ImportField[] = [],
): ImportLayout {
  const columns = table.headings.map((heading, at) => ({
    heading: heading.slice(0, 60),
    sample: table.rows.find(({ cells }) => cells[at])?.cells[at]?.slice(0, 40) ?? "",
  }));
  return {
    columns,
    guess: { ...guessColumns(table), ...Object.fromEntries(unused.map((field) => [field, []])) },
    sheet: table.sheet,
    sheets: table.sheets ?? [],
    otherLists: (sheet === undefined && table.otherLists) || [],
  };
}

function notesOn({ columns, sheet, sheets }: ImportLayout, used: number[]): string[] {
  const ignored = columns
    .map(({ heading, sample }, at) => heading || (sample && `column ${at + 1} (no heading)`))
    .filter((name, at) => name && !used.includes(at));
  return [
    sheets.length > 1 && `Only the sheet "${sheet}" is read, of: ${sheets.join(", ")}.`,
    ignored.length > 0 && `These columns are ignored: ${ignored.join(", ")}.`,
  ].filter((note) => note !== false);
}

/** Adds last time's choices to those given now. Where both say something, those given now win. */
function withRemembered(given: ImportChoices, json = "{}"): ImportChoices {
  const earlier: ImportChoices = JSON.parse(json);
  // Only answers about unknown statuses are reused. One about the note "(LEFT)" must not change what the status "left" means.
  const odd = Object.entries(earlier.statuses ?? {}).filter(
    ([text]) => hasLeft("", text) === undefined,
  );
  return {
    ...given,
    columns: { ...earlier.columns, ...given.columns },
    meanings: { ...earlier.meanings, ...given.meanings },
    statuses: { ...Object.fromEntries(odd), ...given.statuses },
    titles: { ...earlier.titles, ...given.titles },
  };
}

/** Fills in `report` step by step, so that it is of use even when a step throws. */
function readList(file: Uint8Array, context: ReadContext, report: FileReport): StaffList {
  const given = report.choices;
  if (file.byteLength > MAX_FILE_BYTES) throw invalidInput(FILE_TOO_LARGE, "file");
  const whole = (isZip(file) ? readWorkbook : readCsv)(file, given);
  if (whole.headings.some(Boolean)) report.layoutKey = digest(JSON.stringify(whole.headings));
  const choices = withRemembered(given, context.remembered?.[report.layoutKey ?? ""]);
  report.choices = choices;

  const table = withoutIgnored(whole, choices);
  const layout = layoutOf(table, choices, context.unusedFields);
  const hasOtherSheets = layout.sheets.length > 1;
  if (table.rows.length > 0 || hasOtherSheets) report.layout = layout;
  if (table.rows.length === 0)
    throw invalidInput("The file has headings but no people", hasOtherSheets ? "sheet" : "file");

  const chosen = chooseColumns(table, layout.guess, choices);
  report.doubts = findDoubts(table, chosen);
  const columns = withMeanings(chosen, report.doubts, choices);
  const used = Object.values(columns).flat();
  const misread = checkEncoding(table, [...columns.name, ...columns.lastName, ...used], choices);
  report.encodingSamples = misread?.samples;
  if (misread) throw invalidInput(misread.message, "encoding");
  requireUsable(table, chosen, choices);

  const signs = findSigns(table, columns, given.statuses);
  const { rows, titles, oddStatuses } = readPeople(signs, columns, choices, context.today);
  Object.assign(report, { titles, oddStatuses });
  const { isOfLeavers, elsewhere } = signs;
  return { rows, columns, notes: notesOn(layout, used), isOfLeavers, elsewhere };
}

/** Reads as far as it can. Where there is no `list`, the report has a `problem`. */
export function readStaffFile(
  file: Uint8Array,
  choices: ImportChoices,
  context: ReadContext,
): { report: FileReport; list?: StaffList } {
  const report: FileReport = { choices };
  try {
    return { report, list: readList(file, context, report) };
  } catch (error) {
    if (!isAuthError(error)) throw error;
    return {
      report: { ...report, problem: { message: error.message, field: error.details?.field } },
    };
  }
}
