import { looksLikeEmail } from "~/text";
import { countHeadings } from "../reading/headings";
import { MAX_CELLS, MAX_COLUMNS, MAX_PEOPLE } from "./limits";
import type { Encoding } from "./options";
import { requireAtMost } from "./size";

export interface Row {
  /** Its number in the file, as a spreadsheet or an editor shows it. */
  line: number;
  cells: string[];
  isHidden?: boolean;
  /** The positions of its cells that are struck out. */
  struck?: Set<number>;
}

export interface Table {
  /** Empty strings where the file starts straight in with its rows. */
  headings: string[];
  headingLine: number;
  rows: Row[];
  /** The text that stands above the headings. */
  titles: string[];
  /** In a text file, gives a cell as another encoding reads it. */
  rereadCell?(line: number, at: number, encoding: Encoding): string;
  /** In a workbook, the sheet that this is, and the names of all that have rows. */
  sheet?: string;
  sheets?: string[];
  /** The other sheets that could as well be the list, and those whose names say that they are of leavers. */
  otherLists?: string[];
  leaversSheets?: { name: string; rows: Row[] }[];
  /** A date that is a bare number counts from 1904. */
  is1904?: boolean;
}

export const ROWS_SEARCHED_FOR_HEADINGS = 50;

/** A row with an email address in it is about a person, so it cannot be the row of headings. */
export const isData = (cells: string[]): boolean => cells.some(looksLikeEmail);

const countFilled = (cells: string[]) => cells.filter(Boolean).length;

/**
 * Which of these lines starts the table, passing over any title above it. Failing headings that are
 * known, it is the widest line up to the first of data.
 */
export function findStart<Line extends { cells: string[] }>(lines: Line[]): Line | undefined {
  const known = lines.find(({ cells }) => countHeadings(cells) >= 2 && !isData(cells));
  if (known) return known;
  const firstData = lines.findIndex(({ cells }) => isData(cells));
  const candidates = firstData < 0 ? lines : lines.slice(0, firstData + 1);
  const widest = Math.max(1, ...candidates.map(({ cells }) => countFilled(cells)));
  // Headings may be missing over a column or two, but a title is far narrower than its table.
  return candidates.find(({ cells }) => countFilled(cells) > widest / 2);
}

export const titlesIn = (lines: { cells: string[] }[]): string[] =>
  lines.map(({ cells }) => cells.filter(Boolean).join(" ")).filter(Boolean);

/** Starts a table at these cells, and collects its rows, less blank ones and the headings said again. */
export function startTable(
  first: string[],
): Pick<Table, "headings" | "rows"> & { add(row: Row): void } {
  const headings = isData(first) ? first.map(() => "") : first;
  const rows: Row[] = [];
  let width = headings.length;
  function add(row: Row): void {
    width = Math.max(width, row.cells.length);
    const isRepeatedHeading = row.cells.every((cell, at) => cell === headings[at]);
    // Text copied from a chat or a wiki often ends with a code fence.
    const isBlank = row.cells.every((cell) => cell === "" || cell === "```");
    if (!isBlank && !isRepeatedHeading) rows.push(row);
    requireAtMost(MAX_PEOPLE, "rows", rows.length);
    requireAtMost(MAX_COLUMNS, "columns", width);
    requireAtMost(MAX_CELLS, "cells", rows.length * width);
  }
  return { headings, rows, add };
}
