import { CsvError, type Options, parse } from "csv-parse/sync";
import { countOf } from "~/text";
import { tidy } from "../text";
import { Unreadable } from "./unreadable";
import { unguardCell } from "./write-csv";

export interface Row {
  line: number;
  cells: string[];
}

/** What the reader is looking for. */
export interface Wanted {
  /** How many of these cells are headings that it knows. */
  countHeadings(cells: string[]): number;
  /** Shown to someone whose file has none. */
  exampleHeadings: string;
  maxRows: number;
}

const DELIMITERS = [",", ";", "\t", "|"];
const LINES_SEARCHED_FOR_HEADINGS = 50;
const LONGEST_HEADING_LINE = 10_000;

const DIALECT: Options = {
  record_delimiter: "\n",
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
};

/** Also undoes the two ways of making a spreadsheet keep text as text. */
function clean(cell: string): string {
  return unguardCell(tidy(cell).replace(/^="(.*)"$/, "$1"));
}

function splitLine(line: string, delimiter: string): string[] {
  try {
    return (parse(line.slice(0, LONGEST_HEADING_LINE), { ...DIALECT, delimiter })[0] ?? []).map(
      clean,
    );
  } catch {
    // A title with a stray quote is not the line we are looking for.
    return [];
  }
}

/** The first line that reads as headings settles the delimiter; any title above it is passed over. */
function findHeadings(
  lines: string[],
  { countHeadings, exampleHeadings }: Wanted,
): { index: number; delimiter: string; headings: string[] } {
  const declared = /^"?sep=(.)/i.exec(lines[0] ?? "")?.[1];
  for (const [index, line] of lines.entries()) {
    const [best] = (declared ? [declared] : DELIMITERS)
      .map((delimiter) => ({ index, delimiter, headings: splitLine(line, delimiter) }))
      .sort((a, b) => countHeadings(b.headings) - countHeadings(a.headings));
    if (best && countHeadings(best.headings) >= 2) return best;
  }
  throw new Unreadable(
    `No row of headings was found. Start the file with: ${exampleHeadings}`,
    "file",
  );
}

export function readTable(text: string, wanted: Wanted): { headings: string[]; rows: Row[] } {
  if (text.trim() === "") throw new Unreadable("The file is empty", "file");
  const topLines = text.split("\n", LINES_SEARCHED_FOR_HEADINGS);
  const { index, delimiter, headings } = findHeadings(topLines, wanted);
  const body = text.slice(topLines.slice(0, index + 1).join("\n").length + 1);

  const rows: Row[] = [];
  let line = index + 2;
  const collect = (record: string[], { lines }: { lines: number }) => {
    const cells = record.map(clean);
    const isRepeatedHeading = cells.every((cell, at) => cell === headings[at]);
    // Text copied from a chat or a wiki often ends with a code fence.
    const isBlank = cells.every((cell) => cell === "" || cell === "```");
    if (!isBlank && !isRepeatedHeading) rows.push({ line, cells });
    if (rows.length > wanted.maxRows) {
      throw new Unreadable(
        `The file has more than ${countOf(wanted.maxRows, "row")}. Split it into smaller files`,
        "file",
      );
    }
    line = index + 2 + lines;
    return null;
  };
  try {
    parse(body, { ...DIALECT, delimiter, on_record: collect });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new Unreadable(
      `Line ${line} has a quotation mark (") that is not closed properly`,
      "file",
    );
  }
  return { headings, rows };
}
