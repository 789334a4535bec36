import { pipeline } from "node:stream/promises";
import { CsvError, type Options, Parser } from "csv-parse";
import { parse } from "csv-parse/sync";
import { invalidInput } from "~/auth/errors";
import { unguardCell } from "~/platform/csv";
import { mapWithPauses, pause } from "~/platform/pause";
import { tidy } from "~/text";
import { countHeadings } from "../headings";
import { decode } from "./decode";
import type { ReadOptions } from "./options";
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
const PARSE_STEP_BYTES = 4096;

const DIALECT: Options = {
  record_delimiter: "\n",
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
};

/** Also undoes the two ways of making a spreadsheet keep text as text. */
export function cleanCell(cell: string): string {
  return unguardCell(tidy(cell).replace(/^="(.*)"$/, "$1"));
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
  return mapWithPauses(lines, (line, index) =>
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

async function* inPieces(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let at = 0; at < bytes.length; at += PARSE_STEP_BYTES) {
    yield bytes.subarray(at, at + PARSE_STEP_BYTES);
    await pause();
  }
}

export async function readCsv(file: Uint8Array, options: ReadOptions): Promise<Table> {
  const { text, ...reading } = decode(file, options);
  const topLines = text.split("\n", ROWS_SEARCHED_FOR_HEADINGS);
  const top = await splitTop(topLines);
  const start = findStart(top);
  if (!start) throw invalidInput("The file is empty", "file");
  const linesAbove = start.index + Number(!isData(start.cells));
  const body = text.slice(
    topLines.slice(0, linesAbove).join("\n").length + Math.min(linesAbove, 1),
  );

  const { headings, rows, add } = startTable(start.cells);
  let line = linesAbove + 1;
  const collect = (record: string[], { lines }: { lines: number }) => {
    add({ line, cells: record.map(cleanCell) });
    line = linesAbove + 1 + lines;
    return null;
  };
  try {
    const parser = new Parser({ ...DIALECT, delimiter: start.delimiter, on_record: collect });
    await pipeline(inPieces(Buffer.from(body)), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw invalidInput(`Line ${line} has a quotation mark (") that is not closed properly`, "file");
  }
  return { headings, rows, titles: titlesIn(top.slice(0, start.index)), ...reading };
}
