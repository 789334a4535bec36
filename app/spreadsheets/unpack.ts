// The workbook library unpacks whatever it is given, and fills in every gap between cells. So it is
// given a copy that has been measured.

import { Unzip, UnzipInflate } from "fflate";
import { Unreadable } from "./unreadable";

const MAX_UNPACKED_BYTES = 25 * 1024 * 1024;
const MAX_CELLS = 2_000_000;
const MAX_ROWS = 100_000;
/** Deflate can make a thousand times this from it, so the limit is never far overshot. */
const STEP_BYTES = 4096;

const EMPTY_CELL = /<(?:\w+:)?c\s[^<>]*\/>/g;
const EMPTY_ROW = /<(?:\w+:)?row\s[^<>]*(?:\/>|>\s*<\/(?:\w+:)?row>)/g;
const ADDRESS = /<(?:\w+:)?(?:c|row)(?=\s)[^<>]*?\sr\s*=\s*["']([A-Z]*)([^"']*)/g;

const tooLarge = (how: string) =>
  new Unreadable(
    `The workbook ${how}. Copy just the list into a new workbook, or save it as CSV`,
    "file",
  );

/** Counts what really comes out, since the sizes that a zip file states may be false. */
function unzipXml(file: Uint8Array): Map<string, Uint8Array[]> {
  const parts = new Map<string, Uint8Array[]>();
  let size = 0;
  const unzip = new Unzip((entry) => {
    if (!/\.(xml|rels)$/.test(entry.name)) return;
    const chunks: Uint8Array[] = [];
    parts.set(entry.name, chunks);
    entry.ondata = (error, chunk) => {
      if (error) throw error;
      size += chunk.length;
      chunks.push(chunk);
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < file.length; at += STEP_BYTES) {
    unzip.push(file.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= file.length);
    if (size > MAX_UNPACKED_BYTES) throw tooLarge("unpacks to more than 25 MB");
  }
  return parts;
}

function extentOf(sheet: string): { rows: number; columns: number } {
  let [rows, columns] = [0, 1];
  for (const [, letters = "", row] of sheet.matchAll(ADDRESS)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  return { rows, columns };
}

/** The workbook's XML by path, less the cells that hold only formatting. */
export function unpackWorkbook(file: Uint8Array): Record<string, Uint8Array> {
  const parts: Record<string, Uint8Array> = {};
  let [rows, cells] = [0, 0];
  for (const [path, chunks] of unzipXml(file)) {
    const xml = Buffer.concat(chunks.splice(0))
      .toString()
      .replace(EMPTY_CELL, "")
      .replace(EMPTY_ROW, "");
    const extent = xml.includes("sheetData") ? extentOf(xml) : { rows: 0, columns: 0 };
    rows += extent.rows;
    cells += extent.rows * extent.columns;
    if (!(rows <= MAX_ROWS && cells <= MAX_CELLS))
      throw tooLarge("spreads over more than 100,000 rows or 2,000,000 cells");
    parts[path] = Buffer.from(xml);
  }
  return parts;
}
