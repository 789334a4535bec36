// An edit says which values its author saw. If one of them has changed since, saving the edit would
// silently undo someone else's. Our own pages and modules' share this check.

import type { I18n } from "~/languages/i18n";
import { localeOf } from "~/languages/names";
import { shorten } from "~/text";
import { AuthError, invalidInput } from "./errors";
import { areRowsWithIds, describeRowEvent, diffValues, isPlainObject } from "./nested-changes";

/** A value as a form holds it. Null is an empty input, or a box that is not ticked. */
export type FormValue = string | null | FormValue[] | { [field: string]: FormValue };
export type SeenValues = Record<string, FormValue>;
export type SeenChanges = Record<string, { from: FormValue; to: FormValue }>;

interface Wording {
  /** The error for a form that was opened for another record. */
  mismatch: string;
  describe(changes: SeenChanges, i18n: I18n): string[];
}

/** A nested object keeps only the fields that hold something, in the order of their names. */
export function asFormValue(value: unknown): FormValue {
  if (Array.isArray(value))
    return value.map((item) => (typeof item === "object" ? asFormValue(item) : String(item ?? "")));
  if (isPlainObject(value)) {
    const entries = Object.keys(value)
      .sort()
      .map((name) => [name, asFormValue(value[name])] as const);
    return Object.fromEntries(entries.filter(([, each]) => !isSameValue(each, null)));
  }
  if (value instanceof Date) return value.toISOString().replace("T00:00:00.000Z", "");
  if (typeof value === "boolean") return value ? "on" : null;
  // A browser changes the line ends of whatever it posts.
  return String(value ?? "").replace(/\r\n?/g, "\n") || null;
}

/** One spelling for 1771.00 and 1771, and for times that differ only in the seconds that an input leaves out. */
function canonical(text: FormValue): FormValue {
  if (typeof text !== "string") return text;
  if (/^-?\d+\.\d+$/.test(text)) return text.replace(/\.?0+$/, "");
  return text.replace(/^((?:[\d-]{10}T)?\d\d:\d\d):\d\d(\.\d+)?Z?$/, "$1").replace(/T00:00$/, "");
}

/** Returns a copy for comparing, in which the order of rows matters and the order of ticked boxes does not. */
function comparable(value: FormValue): unknown[] {
  if (isPlainObject(value))
    return Object.entries(value).map(([name, each]) => [name, comparable(each as FormValue)]);
  const items = value === null ? [] : Array.isArray(value) ? value : [value];
  return items.some(isPlainObject) ? items.map(comparable) : items.map(canonical).sort();
}

export function isSameValue(a: FormValue, b: FormValue): boolean {
  return JSON.stringify(comparable(a)) === JSON.stringify(comparable(b));
}

/**
 * Whether two people's versions of a list of rows can both be kept, where rows have no `id`. They go
 * by their place, so neither may have added or removed one, and none may have been changed by both.
 */
export function canMergeRows(
  mine: FormValue,
  from: FormValue[],
  to: FormValue[],
): mine is FormValue[] {
  const isUntouched = (rows: FormValue[], at: number) =>
    isSameValue(rows[at] ?? null, from[at] ?? null);
  return (
    Array.isArray(mine) &&
    [mine, to].every(({ length }) => length === from.length) &&
    from.every((_row, at) => isUntouched(mine, at) || isUntouched(to, at))
  );
}

const MAX_DESCRIBED = 8;
const inWords = (field: string) => field.replace(/[A-Z]/g, " $&").toLowerCase();

const FOR_ANY_RECORD: Wording = {
  mismatch:
    /* i18n */ "This form was opened for something else, so nothing was saved. Reload the page",
  describe(changes, i18n) {
    const all = Object.entries(changes).flatMap(([field, { from, to }]) =>
      diffValues(inWords(field), from, to),
    );
    const said = all.slice(0, MAX_DESCRIBED).map((change) => {
      if (change.event) return describeRowEvent(change, i18n);
      const { path, to } = change;
      const text = [to].flat().join(", ");
      const [field, value] = [
        path.replace(/(?<=\p{Ll})\p{Lu}(?=\p{Ll}*$)/u, inWords),
        shorten(text, 80),
      ];
      return text
        ? i18n.t('{field} is now "{value}"', { field, value })
        : i18n.t("{field} is now empty", { field });
    });
    const count = all.length - said.length;
    return count > 0 ? [...said, i18n.t("and {count} more", { count })] : said;
  },
};

function warnOfLostRows(changes: SeenChanges, typed: Record<string, unknown>, i18n: I18n): string {
  const lost = Object.entries(changes).filter(([field, { from, to }]) => {
    const [mine, before, theirs] = [asFormValue(typed[field]), from ?? [], to ?? []];
    if (
      !Array.isArray(before) ||
      !Array.isArray(theirs) ||
      ![...before, ...theirs].some(isPlainObject)
    )
      return false;
    return (
      !areRowsWithIds(from, to) && !isSameValue(mine, from) && !canMergeRows(mine, before, theirs)
    );
  });
  const lists = new Intl.ListFormat(localeOf(i18n.language)).format(
    lost.map(([field]) => inWords(field)),
  );
  return (
    lists &&
    i18n.t("You both changed {lists}, so saving again would replace their list with yours", {
      lists,
    })
  );
}

/**
 * Refuses a form if someone else has changed the record since it was opened, unless saving it would
 * change nothing. Inside `submitForm`, the form comes back with both people's changes.
 */
export function refuseIfStale(
  current: object,
  { seen: { id, ...shown }, ...typed }: { seen: SeenValues } & Record<string, unknown>,
  { mismatch, describe }: Wording = FOR_ANY_RECORD,
): void {
  const now = (field: string) => asFormValue((current as Record<string, unknown>)[field]);
  if (id && "id" in current && id !== now("id")) throw invalidInput(mismatch);
  const fieldsIn = (values: object) =>
    Object.keys(values).filter((field) => Object.hasOwn(current, field));
  const changed = fieldsIn(shown).filter((field) => !isSameValue(shown[field] ?? null, now(field)));
  const isSaved = (field: string) => isSameValue(asFormValue(typed[field]), now(field));
  if (changed.length === 0 || fieldsIn({ ...shown, ...typed }).every(isSaved)) return;
  const changes = Object.fromEntries(
    changed.map((field) => [field, { from: shown[field] ?? null, to: now(field) }]),
  );
  function message(i18n: I18n): string {
    const refusal = i18n.t(
      "Someone changed this while you had it open: {changes}. Nothing was saved. The form now has their changes, except in fields that you changed too: check it and save again",
      { changes: describe(changes, i18n).join("; ") },
    );
    return [refusal, warnOfLostRows(changes, typed, i18n)].filter(Boolean).join(". ");
  }
  throw new AuthError("AUTH_STALE_CHANGE", { message, changes });
}
