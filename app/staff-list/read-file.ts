import { type AuthError, invalidInput, isAuthError } from "~/auth/errors";
import type { ImportChoices, ImportField } from "./choices";
import {
  type Columns,
  chooseColumns,
  coreColumns,
  guessColumns,
  requireUsable,
  withoutIgnored,
} from "./columns";
import { type Doubt, findDoubts, withMeanings } from "./doubts";
import { type People, readPeople } from "./people";
import { withRemembered } from "./remembered";
import { findSigns, type Signs } from "./signs";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "./spreadsheets/limits";
import { readCsv } from "./spreadsheets/read-csv";
import { requireLegible, type Table } from "./spreadsheets/table";
import { isZip, readWorkbook } from "./spreadsheets/workbook/read";

/** What the file has, for someone to correct our guesses by. */
interface ImportLayout {
  columns: { heading: string; sample: string }[];
  guess: Columns;
  sheet?: string;
  sheets: string[];
  /** Other sheets that could as well be the list, if the admin has not chosen. */
  otherLists: string[];
  /** The text's encoding was assumed. */
  isEncodingGuessed: boolean;
}

export interface ReadFile
  extends Partial<People>,
    Partial<Pick<Signs, "isOfLeavers" | "elsewhere">> {
  layout?: ImportLayout;
  notes: string[];
  /** The choices that it was read by, remembered ones included. */
  choices: ImportChoices;
  headings?: string[];
  doubts?: Doubt[];
  /** Why there are no rows. With a `layout`, other choices may mend it. */
  problem?: AuthError;
}

async function describe(
  table: Table,
  { sheet }: ImportChoices,
  unused: ImportField[],
): Promise<ImportLayout> {
  const columns = table.headings.map((heading, at) => ({
    heading: heading.slice(0, 60),
    sample: table.rows.find(({ cells }) => cells[at])?.cells[at]?.slice(0, 40) ?? "",
  }));
  return {
    columns,
    guess: {
      ...(await guessColumns(table)),
      ...Object.fromEntries(unused.map((field) => [field, []])),
    },
    sheet: table.sheet,
    sheets: table.sheets ?? [],
    otherLists: (sheet === undefined && table.otherLists) || [],
    isEncodingGuessed: table.isGuess === true,
  };
}

function notesOn(layout: ImportLayout, used: number[]): string[] {
  const { columns, sheet, sheets, isEncodingGuessed } = layout;
  const ignored = columns
    .map(({ heading, sample }, at) => heading || (sample && `column ${at + 1} (no heading)`))
    .filter((name, at) => name && !used.includes(at));
  return [
    sheets.length > 1 && `Only the sheet "${sheet}" is read, of: ${sheets.join(", ")}.`,
    ignored.length > 0 && `These columns are ignored: ${ignored.join(", ")}.`,
    isEncodingGuessed && "The file was read as Windows-1252. Check the names that have accents.",
  ].filter((note) => typeof note === "string");
}

/** Reads as far as it can. `today` decides who has left. No column is guessed for the `unused` fields. */
export async function readStaffFile(
  file: Uint8Array,
  given: ImportChoices,
  today: string,
  recall?: (headings: string[]) => Promise<ImportChoices | undefined>,
  unused: ImportField[] = [],
): Promise<ReadFile> {
  let choices = given;
  let layout: ImportLayout | undefined;
  let doubts: Doubt[] | undefined;
  try {
    if (file.byteLength > MAX_FILE_BYTES) throw invalidInput(FILE_TOO_LARGE, "file");
    const whole = await (isZip(file) ? readWorkbook : readCsv)(file, choices);
    choices = withRemembered(given, await recall?.(whole.headings));
    const table = withoutIgnored(whole, choices);
    const isEmpty = table.rows.length === 0;
    if (!isEmpty || (table.sheets?.length ?? 0) > 1)
      layout = await describe(table, choices, unused);
    if (isEmpty || !layout)
      throw invalidInput("The file has headings but no people", layout ? "sheet" : "file");

    const chosen = chooseColumns(table, layout.guess, choices);
    requireUsable(table, chosen, choices);
    doubts = await findDoubts(table, Object.values(chosen).flat());
    const columns = withMeanings(chosen, doubts, choices);
    await requireLegible(table, coreColumns(columns));
    const signs = await findSigns(table, columns, given.statuses);
    return {
      layout,
      notes: notesOn(layout, Object.values(columns).flat()),
      choices,
      doubts,
      headings: whole.headings,
      isOfLeavers: signs.isOfLeavers,
      elsewhere: signs.elsewhere,
      ...(await readPeople(signs, columns, choices, today)),
    };
  } catch (error) {
    if (isAuthError(error)) return { layout, choices, doubts, notes: [], problem: error };
    throw error;
  }
}
