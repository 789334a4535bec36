import { format as formatNumber } from "numfmt";
import { DAY_MS } from "~/platform/durations";
import { EPOCHS } from "../dates";
import { faultIn, MERGED, NO_RESULT } from "../faults";
import { MAX_CELLS, MAX_COLUMNS, MAX_LINES } from "../limits";
import { cleanCell } from "../read-csv";
import { requireAtMost } from "../size";
import type { Row } from "../table";
import { isTrue, walk } from "./archive";
import { type Book, isInString, isStrike, type SheetEntry, type Style } from "./book";

interface Cell {
  column: number;
  type?: string;
  style?: Style;
  value?: string;
  hasFormula?: boolean;
  isStruck?: boolean;
}

interface Address {
  line: number;
  column: number;
}

export interface Sheet {
  /** The rows that hold anything. */
  rows: Row[];
  merges: [from: Address, to: Address][];
}

function toAddress(text = ""): Address {
  const [, letters = "", line] = /^([A-Z]*)(.*)/.exec(text) ?? [];
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  return { line: Number(line), column };
}

function numberToText(number: number, style: Style | undefined, { is1904 }: Book): string {
  const { format = "", pattern = "" } = style ?? {};
  const instant = new Date(EPOCHS[is1904 ? 1904 : 1900] + Math.round(number * DAY_MS)).toJSON();
  if (instant && /[dy]/i.test(pattern)) return instant.slice(0, 10);
  if (instant && /[hs]/i.test(pattern)) return instant.slice(11, 16);
  // A phone number keeps its leading zero in its format. A format for amounts adds nothing to it.
  const isSpelledOut = Number.isInteger(number) && /[0#]/.test(pattern) && !/[.,%e]/i.test(pattern);
  return isSpelledOut
    ? formatNumber(format, number, { throws: false, nbsp: false }).trim()
    : String(number);
}

function toText({ type, style, value, hasFormula }: Cell, book: Book): string {
  // A formula whose result is the empty string has the type `str`, and an empty value.
  if (hasFormula && !value && !(type === "str" && value === "")) return NO_RESULT;
  if (type === "e") return value && faultIn(value) ? value : "#VALUE!";
  if (!value) return "";
  if (type === "b") return String(isTrue(value));
  if (type === "d") return value.replace(/^(\d{4}-\d\d-\d\d)T.*/, "$1");
  if (!type || type === "n")
    return Number.isFinite(Number(value)) ? numberToText(Number(value), style, book) : value;
  const text = type === "s" ? book.strings[Number(value)] : value;
  if (text === undefined) return "#REF!";
  book.countText(text);
  const unescaped = text.replace(/_x([\dA-F]{4})_/g, (_escape, code) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
  return cleanCell(unescaped.replaceAll("\r", ""));
}

/** Reads a sheet, and stops once it has more than `maxRows`. */
export function readSheet(book: Book, { path }: SheetEntry, maxRows: number): Sheet {
  const sheet: Sheet = { rows: [], merges: [] };
  let row: Row = { line: 0, cells: [] };
  let cell: Cell = { column: -1 };
  let width = 0;

  function addCell(): void {
    const text = toText(cell, book);
    if (!text) return;
    width = Math.max(width, cell.column + 1);
    if (cell.column < 0 || row.line < 1) throw new Error("A cell has an impossible address.");
    requireAtMost(MAX_LINES, "rows", row.line);
    requireAtMost(MAX_COLUMNS, "columns", width);
    requireAtMost(MAX_CELLS, "cells", (sheet.rows.length + 1) * width);
    while (row.cells.length < cell.column) row.cells.push("");
    row.cells[cell.column] = text;
    const isStruck =
      cell.isStruck ||
      cell.style?.isStruck ||
      (cell.type === "s" && book.struckStrings.has(Number(cell.value)));
    if (isStruck) row.struck = (row.struck ?? new Set()).add(cell.column);
  }

  walk(book.archive, path, {
    open(name, { r, t, s, hidden, ht, val, ref = "" }) {
      if (name === "row") {
        row = {
          line: r ? Number(r) : row.line + 1,
          cells: [],
          isHidden: isTrue(hidden) || ht === "0",
        };
        cell = { column: -1 };
      } else if (name === "c") {
        cell = {
          column: r ? toAddress(r).column : cell.column + 1,
          type: t,
          style: book.styles[Number(s ?? 0)],
        };
      } else if (name === "f") cell.hasFormula = true;
      else if (name === "v") cell.value = "";
      else if (isStrike(name, val)) cell.isStruck = true;
      else if (name === "mergeCell") {
        const [from, to] = ref.split(":");
        sheet.merges.push([toAddress(from), toAddress(to)]);
      }
    },
    text(text, parents) {
      if (parents.at(-1) === "v" || isInString(parents)) cell.value = (cell.value ?? "") + text;
    },
    close(name) {
      if (name === "c") addCell();
      if (name === "row" && row.cells.length > 0) sheet.rows.push(row);
    },
    isDone: () => sheet.rows.length > maxRows,
  });
  return sheet;
}

/** Marks each empty cell of these rows that a merge hides. Its value is shown there, but stored elsewhere. */
export function markMerges(rows: Row[], merges: Sheet["merges"], width: number): void {
  const byLine = new Map(rows.map((row) => [row.line, row]));
  let merged = 0;
  for (const [from, to] of merges) {
    if (!byLine.get(from.line)?.cells[from.column] || to.column < from.column) continue;
    for (let line = from.line; line <= Math.min(to.line, MAX_LINES); line++) {
      const cells = byLine.get(line)?.cells;
      for (let column = from.column; column <= Math.min(to.column, width - 1); column++) {
        requireAtMost(MAX_CELLS, "merged cells", ++merged);
        if (cells) cells[column] ||= MERGED;
      }
    }
  }
}
