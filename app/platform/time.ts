import { tz } from "@date-fns/tz";
import { addDays as addCalendarDays } from "date-fns/addDays";
import { lightFormat } from "date-fns/lightFormat";
import { parseISO } from "date-fns/parseISO";
import type { Language } from "~/languages/names";
import { config } from "./runtime/context";

const STYLES = {
  day: ["en-CA", { year: "numeric", month: "2-digit", day: "2-digit" }],
  date: ["en-GB", { dateStyle: "medium" }],
  dateTime: ["en-GB", { dateStyle: "medium", timeStyle: "short" }],
  sortable: ["sv-SE", { dateStyle: "short", timeStyle: "medium" }],
} as const;

// Making a formatter costs far more than using one.
const formatters = new Map<string, Intl.DateTimeFormat>();

function format(
  style: keyof typeof STYLES,
  timeZone: string,
  instant: Date | number,
  language = "en",
): string {
  const key = style + language + timeZone;
  const [inEnglish, options] = STYLES[style];
  const locale = language === "en" ? inEnglish : language;
  const formatter =
    formatters.get(key) ?? new Intl.DateTimeFormat(locale, { ...options, timeZone });
  formatters.set(key, formatter);
  return formatter.format(instant);
}

let latest = { second: 0, zone: "", day: "" };

/** Returns today's date in `TIME_ZONE`. It is cached for a second, because a list asks once for each row. */
export function today(): string {
  const now = Date.now();
  const [second, zone] = [Math.floor(now / 1000), config().TIME_ZONE];
  if (second !== latest.second || zone !== latest.zone)
    latest = { second, zone, day: format("day", zone, now) };
  return latest.day;
}

export function addDays(day: string, days: number): string {
  return lightFormat(addCalendarDays(parseISO(day), days), "yyyy-MM-dd");
}

/** The first instant of a day in `TIME_ZONE`. */
export function startOfDay(day: string): Date {
  return new Date(+parseISO(day, { in: tz(config().TIME_ZONE) }));
}

// Times are worded on the server, in TIME_ZONE, so a page reads the same with scripts on or off.

export function formatDay(day: string, language?: Language): string {
  return format("date", "UTC", Date.parse(day), language);
}

export function formatInstant(instant: Date, language?: Language): string {
  return format("dateTime", config().TIME_ZONE, instant, language);
}

export function formatInstantIn(timeZone: string, instant: Date): string {
  return format("dateTime", timeZone, instant);
}

/** Formats an instant as `2031-03-25 14:03:07`, which a spreadsheet in any language reads as a date. */
export function formatForSpreadsheet(instant: Date): string {
  return format("sortable", config().TIME_ZONE, instant);
}
