import { invalidInput, isAuthError } from "~/auth/errors";
import { countHeadings } from "../../reading/headings";
import { whoIsUnder } from "../../reading/leaving-words";
import { hasSignature, SAVE_AS_CSV } from "../decode";
import { MAX_PEOPLE } from "../limits";
import type { ReadOptions } from "../options";
import {
  findStart,
  isData,
  ROWS_SEARCHED_FOR_HEADINGS,
  startTable,
  type Table,
  titlesIn,
} from "../table";
import { type Book, openBook, type SheetEntry } from "./book";
import { markMerges, readSheet } from "./sheet";

export const isZip = (file: Uint8Array): boolean => hasSignature(file, "504b0304");

type Glimpse = SheetEntry & { top: string[][] };

const isOfLeavers = ({ name }: SheetEntry) => whoIsUnder(name) === "leavers";
const hasHeadings = ({ top }: Glimpse) => top.some((cells) => countHeadings(cells) >= 2);
const isList = (sheet: Glimpse) =>
  !sheet.isHidden &&
  !isOfLeavers(sheet) &&
  sheet.top.filter(isData).length > (hasHeadings(sheet) ? 0 : 1);

/**
 * The sheet that was open, if it looks like a list. Failing that, the first on show that does. A
 * list of leavers comes after any other.
 */
function guessSheet(sheets: Glimpse[]): Glimpse | undefined {
  const promise = (sheet: Glimpse) =>
    Number(!sheet.isHidden) +
    2 * Number(sheet.top.some(isData)) +
    2 * Number(hasHeadings(sheet)) +
    (isList(sheet) ? 4 + 4 * Number(sheet.wasOpen) : 0);
  return sheets.toSorted((a, b) => promise(b) - promise(a))[0];
}

/** Reads the sheets of leavers among these, up to one list's worth of rows in all. */
function readLeavers(book: Book, entries: SheetEntry[]): Table["leaversSheets"] {
  const sheets = [];
  let room = MAX_PEOPLE;
  for (const entry of entries.filter(isOfLeavers)) {
    const { rows } = readSheet(book, entry, room);
    room -= rows.length;
    sheets.push({ name: entry.name, rows });
  }
  return sheets;
}

function readTable(book: Book, options: ReadOptions): Table {
  const filled: Glimpse[] = [];
  for (const entry of book.sheets) {
    const { rows } = readSheet(book, entry, ROWS_SEARCHED_FOR_HEADINGS);
    const top = rows.slice(0, ROWS_SEARCHED_FOR_HEADINGS).map(({ cells }) => cells);
    if (top.length > 0) filled.push({ ...entry, top });
  }
  if (filled.length === 0) throw invalidInput("The file is empty", "file");
  const sheets = filled.map(({ name }) => name);
  const entry =
    options.sheet === undefined
      ? guessSheet(filled)
      : filled.find(({ name }) => name === options.sheet);
  if (!entry) {
    throw invalidInput(
      `There is no sheet "${options.sheet}" with rows. The sheets are: ${sheets.join(", ")}`,
      "sheet",
    );
  }
  // Twice the limit leaves room for titles and repeated headings, and is still over it without them.
  const sheet = readSheet(book, entry, 2 * MAX_PEOPLE + ROWS_SEARCHED_FOR_HEADINGS);
  const { line: start = 0, cells: first = [] } =
    findStart(sheet.rows.slice(0, ROWS_SEARCHED_FOR_HEADINGS)) ?? {};
  const { headings, rows, add } = startTable(first);
  for (const row of sheet.rows) if (row.line >= start + Number(!isData(first))) add(row);
  // A sheet's rows end at their last filled cell, so one that is wider has only a column with no heading.
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), headings.length);
  markMerges(rows, sheet.merges, width);
  const others = filled.filter((each) => each !== entry);
  return {
    headings: Array.from({ length: width }, (_, at) => headings[at] ?? ""),
    rows,
    titles: titlesIn(sheet.rows.filter(({ line }) => line < start)),
    headingLine: start,
    sheet: entry.name,
    sheets,
    otherLists: others.filter(isList).map(({ name }) => name),
    leaversSheets: readLeavers(book, others),
    is1904: book.is1904,
  };
}

export function readWorkbook(file: Uint8Array, options: ReadOptions): Table {
  try {
    return readTable(openBook(file), options);
  } catch (error) {
    if (isAuthError(error)) throw error;
    throw invalidInput(
      `This is a zipped file, but not an Excel (.xlsx) workbook that can be read. ${SAVE_AS_CSV}`,
      "file",
    );
  }
}
