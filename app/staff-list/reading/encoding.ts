// Text that did not decode is a question for the admin, and never a guess.

import { ENCODINGS, type Encoding, type ReadOptions } from "../spreadsheets/options";
import type { Table } from "../spreadsheets/table";

/** One cell of the file as each encoding reads it. */
export type EncodingSamples = Partial<Record<Encoding, string>>;

/** What the decoder puts in place of bytes that it cannot read. */
const UNDECODED = /\ufffd/;
/** What UTF-8 looks like after a program has read it as Windows-1252 and saved it again. */
const TWICE_ENCODED = /[ÃÂ][\u0080-\u00bf]|â€/;

/** The first cell in these columns, or else the first heading, that matches. */
function findCell({ rows, headings, headingLine }: Table, columns: number[], pattern: RegExp) {
  for (const at of columns) {
    const row = rows.find(({ cells }) => pattern.test(cells[at] ?? ""));
    if (row) return { line: row.line, at, text: row.cells[at] ?? "" };
  }
  const at = headings.findIndex((heading) => pattern.test(heading));
  return at < 0 ? undefined : { line: headingLine, at, text: headings[at] ?? "" };
}

/** Why the text in these columns cannot be trusted, if it cannot. Put the names first, as they make the best samples. */
export function checkEncoding(
  table: Table,
  columns: number[],
  { encoding }: ReadOptions,
): { message: string; samples: EncodingSamples } | undefined {
  const { rereadCell } = table;
  if (!rereadCell) return undefined;
  const cell =
    findCell(table, columns, UNDECODED) ??
    (encoding ? undefined : findCell(table, columns, TWICE_ENCODED));
  if (!cell) return undefined;
  const readings = (Object.keys(ENCODINGS) as Encoding[])
    .map((each) => [each, rereadCell(cell.line, cell.at, each).slice(0, 60)] as const)
    .filter(([, text]) => text && !UNDECODED.test(text));
  const isGarbled = /ï¿½/.test(readings[0]?.[1] ?? "") || !UNDECODED.test(cell.text);
  const cause = isGarbled
    ? "its accented letters were garbled by an earlier save. Retype them"
    : `the file's encoding is not clear. Choose its encoding, or save it as "CSV UTF-8"`;
  return {
    message: `Line ${cell.line} reads "${cell.text.slice(0, 40)}": ${cause}`,
    samples: isGarbled ? {} : Object.fromEntries(readings),
  };
}
