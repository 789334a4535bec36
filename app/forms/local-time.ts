// A `datetime-local` input holds a clock time with no zone. Both sides of a form take it to be in `TIME_ZONE`.
import { TZDateMini } from "@date-fns/tz/date/mini";

const CLOCK_TIME = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d)(?::(\d\d)(?:\.\d+)?)?$/;

/** Gives a clock time as an ISO instant, and any other text as it is. */
export function toInstant(text: string, timeZone = "UTC"): string {
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0] =
    CLOCK_TIME.exec(text)
      ?.slice(1)
      .map((part) => Number(part ?? 0)) ?? [];
  if (!year) return text;
  const date = new TZDateMini(year, month - 1, day, hour, minute, second, timeZone);
  // A date such as 31 February would roll over into March.
  return date.getDate() === day && date.getMonth() === month - 1
    ? new Date(+date).toISOString()
    : `${text}?`;
}

/** Gives an ISO instant as a clock time to the minute, and any other text as it is. */
export function toClockTime(text: string, timeZone = "UTC"): string {
  if (CLOCK_TIME.test(text) || Number.isNaN(Date.parse(text))) return text;
  const options = { timeZone, dateStyle: "short", timeStyle: "short" } as const;
  return new Date(text).toLocaleString("sv-SE", options).replace(" ", "T");
}
