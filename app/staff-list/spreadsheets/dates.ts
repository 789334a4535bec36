import { lightFormat } from "date-fns/lightFormat";
import { parse } from "date-fns/parse";
import { invalidInput } from "~/auth/errors";
import { DAY_MS } from "~/platform/durations";
import type { ReadOptions } from "./options";

type Order = NonNullable<ReadOptions["dateOrder"]>;

/** Spellings that can be read only one way, once their separators have become spaces. */
const CLEAR_FORMATS = [
  "yyyy M d",
  "yyyyMMdd",
  "d MMMM yyyy",
  "d MMMM yy",
  "MMMM d yyyy",
  "MMMM d yy",
  "yyyy MMMM d",
];
/** A year of two digits is taken to be within 50 years of this date. */
const CENTURY = new Date(2000, 0, 1);
const TIME_OF_DAY = /[t\s]\s?\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s?([ap]m)?\s?(z|utc|[+-]\d\d:?\d\d)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s/;
/** Day 0 of each count that a spreadsheet may keep its dates in. */
export const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };

function parseDay(text: string, formats: string[]): string | undefined {
  for (const format of formats) {
    const date = parse(text, format, CENTURY);
    if (date.getFullYear() >= 1970 && date.getFullYear() < 3000)
      return lightFormat(date, "yyyy-MM-dd");
  }
  return undefined;
}

/** The day that the text means, under each order of day and month. */
function readings(text: string, is1904?: boolean): Record<Order, string | undefined> {
  const either = (day: string | undefined) => ({ dmy: day, mdy: day });
  const plain = text.toLowerCase().replace(TIME_OF_DAY, "").replace(WEEKDAY, "");
  if (/^[3-7]\d{4}$/.test(plain)) {
    return either(
      new Date(EPOCHS[is1904 ? 1904 : 1900] + Number(plain) * DAY_MS).toISOString().slice(0, 10),
    );
  }

  const spaced = plain
    .replace(/(?<=\d)(st|nd|rd|th)\b( of)?|(?<=\bsep)t\b/g, "")
    .replace(/[\s,./\-–年月日]+/g, " ")
    .trim();
  // Most cells are no date at all, and this spares them the parser.
  if (!/^\d{8}$|^(\d+|[a-z]{3,}) (\d+|[a-z]{3,}) \d\d?(\d\d)?$/.test(spaced))
    return either(undefined);
  const clear = parseDay(spaced, CLEAR_FORMATS);
  if (clear) return either(clear);
  return {
    dmy: parseDay(spaced, ["d M yyyy", "d M yy"]),
    mdy: parseDay(spaced, ["M d yyyy", "M d yy"]),
  };
}

/** A bare number could be a date too, but is more often something else. */
export function looksLikeDate(text: string): boolean {
  return !/^\d+$/.test(text) && Object.values(readings(text.slice(0, 60))).some(Boolean);
}

export interface DateCell {
  line: number;
  text: string;
  /** All days before this one have the same effect, so it does not matter which of two such days is meant. */
  mattersFrom?: string;
}

/**
 * Reads a column of dates. Whether day or month comes first is settled for the whole column, by a
 * date that can be read only one way or by the caller. An unreadable date is returned as it was.
 */
export function readDates(
  cells: DateCell[],
  chosen?: Order,
  is1904?: boolean,
): (string | undefined)[] {
  const texts = new Set(cells.map(({ text }) => text));
  const byText = new Map([...texts].map((text) => [text, readings(text.slice(0, 60), is1904)]));
  const dates = cells.map(({ line, text, mattersFrom }) => {
    const { dmy, mdy } = byText.get(text) ?? {};
    return { line, text, mattersFrom, dmy, mdy };
  });
  const dayFirst = dates.find(({ dmy, mdy }) => dmy && !mdy);
  const monthFirst = dates.find(({ dmy, mdy }) => mdy && !dmy);
  const unclear = dates.find(
    ({ dmy, mdy, mattersFrom = "" }) =>
      dmy && mdy && dmy !== mdy && (dmy >= mattersFrom || mdy >= mattersFrom),
  );

  if (!chosen && dayFirst && monthFirst) {
    throw invalidInput(
      `Line ${dayFirst.line} has the day first (${dayFirst.text}) but line ${monthFirst.line} has the ` +
        `month first (${monthFirst.text}). Write the dates like 2031-03-25`,
      "file",
    );
  }
  if (!chosen && unclear && !dayFirst && !monthFirst) {
    throw invalidInput(
      `The date ${unclear.text} on line ${unclear.line} is ambiguous: it could be day first or month ` +
        "first. Choose the date order, or write the dates like 2031-03-25",
      "dateOrder",
    );
  }
  const order = chosen ?? (monthFirst ? "mdy" : "dmy");
  return dates.map((date) => (date.text === "" ? undefined : (date[order] ?? date.text)));
}
