import { z } from "zod";
import { invalidInput } from "~/auth/errors";
import { DAY_MS } from "~/platform/durations";
import { mapWithPauses } from "~/platform/pause";
import type { ReadOptions } from "./options";

type Order = NonNullable<ReadOptions["dateOrder"]>;

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
const TIME_OF_DAY = /[t\s]\s?\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s?([ap]m)?\s?(z|utc|[+-]\d\d:?\d\d)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s/;
/** Day 0 of each count that a spreadsheet may keep its dates in. */
export const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };

const isoDay = z.iso.date();

function toDay(year = "", month: string | number = "", day = ""): string | undefined {
  // Nobody's access ends more than twenty years from now, so 99 is 1999.
  const fullYear = year.length === 2 ? `${year < "50" ? 20 : 19}${year}` : year;
  const text = `${fullYear}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}`;
  return text >= "1970" && text < "3000" ? isoDay.safeParse(text).data : undefined;
}

/** The day that the text means, under each order of day and month. */
function readings(text: string, is1904?: boolean): Record<Order, string | undefined> {
  const either = (day: string | undefined) => ({ dmy: day, mdy: day });
  const plain = text.toLowerCase().replace(TIME_OF_DAY, "").replace(WEEKDAY, "");
  if (/^\d{8}$/.test(plain)) {
    return either(toDay(plain.slice(0, 4), plain.slice(4, 6), plain.slice(6)));
  }
  if (/^[3-7]\d{4}$/.test(plain)) {
    return either(
      new Date(EPOCHS[is1904 ? 1904 : 1900] + Number(plain) * DAY_MS).toISOString().slice(0, 10),
    );
  }

  const parts = plain
    .replace(/(?<=\d)(st|nd|rd|th)\b( of)?/, "")
    .split(/[\s,./\-–年月日]+/)
    .filter(Boolean);
  if (parts.length !== 3) return either(undefined);
  const word = parts.find((part) => /^[a-z]{3,}$/.test(part));
  const [first = "", second, third] = parts.filter((part) => part !== word);
  if (word) {
    const month = MONTHS.findIndex((name) => name.startsWith(word)) + 1;
    return either(first.length === 4 ? toDay(first, month, second) : toDay(second, month, first));
  }
  if (first.length === 4) return either(toDay(first, second, third));
  return { dmy: toDay(third, second, first), mdy: toDay(third, first, second) };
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
export async function readDates(
  cells: DateCell[],
  chosen?: Order,
  is1904?: boolean,
): Promise<(string | undefined)[]> {
  const dates = await mapWithPauses(cells, ({ line, text, mattersFrom }) => {
    const { dmy, mdy } = readings(text.slice(0, 60), is1904);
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
