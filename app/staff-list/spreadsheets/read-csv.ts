import { CsvError, type Options, parse } from "csv-parse/sync";
import { invalidInput } from "~/auth/errors";
import { removeFormulaEscape } from "~/platform/csv";
import { tidy } from "~/text";
import { countHeadings } from "../reading/headings";
import { decode, refuseOtherFormats, SAVE_AS_CSV } from "./decode";
import { MAX_LINES } from "./limits";
import type { ReadOptions } from "./options";
import { requireAtMost, textCounter } from "./size";
import {
  findStart,
  isData,
  ROWS_SEARCHED_FOR_HEADINGS,
  startTable,
  type Table,
  titlesIn,
} from "./table";

const DELIMITERS = [",", ";", "\t", "|"];
const LONGEST_HEADING_LINE = 10_000;

const DIALECT: Options = {
  record_delimiter: "\n",
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
};

/** Also undoes the two ways of making a spreadsheet keep text as text. */
export function cleanCell(cell: string): string {
  return removeFormulaEscape(tidy(cell).replace(/^="(.*)"$/, "$1"));
}

function splitLine(line: string, delimiter: string): string[] {
  try {
    return (parse(line.slice(0, LONGEST_HEADING_LINE), { ...DIALECT, delimiter })[0] ?? []).map(
      cleanCell,
    );
  } catch {
    // A title with a stray quote is not the line we are looking for.
    return [];
  }
}

/** Each of the top lines, split by whichever delimiter makes the most of it. */
function splitTop(lines: string[]) {
  const declared = /^"?sep=(.)/i.exec(lines[0] ?? "")?.[1];
  return lines.map((line, index) =>
    (declared ? [declared] : DELIMITERS)
      .map((delimiter) => ({ index, delimiter, cells: splitLine(line, delimiter) }))
      .reduce((best, each) =>
        (countHeadings(each.cells) - countHeadings(best.cells) ||
          each.cells.length - best.cells.length) > 0
          ? each
          : best,
      ),
  );
}

export function readCsv(file: Uint8Array, { encoding }: ReadOptions): Table {
  refuseOtherFormats(file);
  const text = decode(file, encoding);
  if (text.includes("\0"))
    throw invalidInput(
      `This is not UTF-8 text. If it is UTF-16, choose that encoding. Otherwise: ${SAVE_AS_CSV}`,
      "encoding",
    );
  const lines = text.split("\n", MAX_LINES + 1);
  requireAtMost(MAX_LINES, "rows", lines.length);
  const top = splitTop(lines.slice(0, ROWS_SEARCHED_FOR_HEADINGS));
  const start = findStart(top);
  if (!start) throw invalidInput("The file is empty", "file");
  const linesAbove = start.index + Number(!isData(start.cells));
  const { delimiter } = start;

  const { headings, rows, add } = startTable(start.cells);
  const countText = textCounter();
  let line = linesAbove + 1;
  const collect = (record: string[], progress: { lines: number }) => {
    for (const cell of record) countText(cell);
    add({ line, cells: record.map(cleanCell) });
    line = linesAbove + 1 + progress.lines;
    return null;
  };
  try {
    parse(lines.slice(linesAbove).join("\n"), { ...DIALECT, delimiter, on_record: collect });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw invalidInput(`Line ${line} has a quotation mark (") that is not closed properly`, "file");
  }
  return {
    headings,
    headingLine: start.index + 1,
    rows,
    titles: titlesIn(top.slice(0, start.index)),
    rereadCell: (line, at, other) =>
      splitLine(decode(file, other).split("\n", line)[line - 1] ?? "", delimiter)[at] ?? "",
  };
}
