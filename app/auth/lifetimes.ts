import { ENGLISH, type I18n } from "~/languages/i18n";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "~/platform/durations";

/** How long each kind of link, and a temporary password, lasts. A link's purpose is also the path of its page. */
export const LIFETIMES = {
  "reset-password": HOUR_MS,
  invitation: 7 * DAY_MS,
  "confirm-email": HOUR_MS,
  setup: DAY_MS,
  "temporary-password": DAY_MS,
};

export function expiryOf(kind: keyof typeof LIFETIMES): Date {
  return new Date(Date.now() + LIFETIMES[kind]);
}

/** Gives a lifetime in words, for a page or a mail: "one hour", "7 days". */
export function describeLifetime(kind: keyof typeof LIFETIMES, i18n: I18n = ENGLISH): string {
  const ms = LIFETIMES[kind];
  const [days, hours, minutes] = [ms / DAY_MS, ms / HOUR_MS, ms / MINUTE_MS];
  if (Number.isInteger(days))
    return i18n.t("{days, plural, one {one day} other {# days}}", { days });
  if (Number.isInteger(hours))
    return i18n.t("{hours, plural, one {one hour} other {# hours}}", { hours });
  return i18n.t("{minutes, plural, one {one minute} other {# minutes}}", { minutes });
}
