// An edit says which values its author saw. If one of them has changed since, saving the edit would
// silently undo someone else's. Our own pages and modules' share this check.

import { AuthError, invalidInput } from "./errors";

/** A value as a form holds it. Null is an empty input, or a box that is not ticked. */
export type FormValue = string | null | FormValue[] | { [field: string]: FormValue };
export type Seen = Record<string, FormValue>;
export type SeenChanges = Record<string, { from: FormValue; to: FormValue }>;

interface Wording {
  other: string;
  describe(changes: SeenChanges): string[];
}

export const isNested = (value: unknown): value is Record<string, FormValue> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** A nested object keeps only the fields that hold something, in the order of their names. */
export function asFormValue(value: unknown): FormValue {
  if (Array.isArray(value))
    return value.map((item) => (typeof item === "object" ? asFormValue(item) : String(item ?? "")));
  if (isNested(value)) {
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

/** The order of rows counts. That of plain values does not, since tick-boxes have none. */
function comparable(value: FormValue): unknown[] {
  if (isNested(value)) return Object.entries(value).map(([name, each]) => [name, comparable(each)]);
  const items = value === null ? [] : Array.isArray(value) ? value : [value];
  return items.some(isNested) ? items.map(comparable) : items.toSorted();
}

export function isSameValue(a: FormValue, b: FormValue): boolean {
  return JSON.stringify(comparable(a)) === JSON.stringify(comparable(b));
}

const textsIn = (value: FormValue): string[] =>
  typeof value === "string" ? [value] : Object.values(value ?? []).flatMap(textsIn);

const FOR_ANY_RECORD: Wording = {
  other: "something else",
  describe: (changes) =>
    Object.entries(changes).map(([field, { to }]) => {
      const [name, text] = [field.replace(/[A-Z]/g, " $&").toLowerCase(), textsIn(to).join(", ")];
      return `${name} is now ${text ? `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"` : "empty"}`;
    }),
};

/**
 * Refuses a form if someone else has changed the record since it was opened, unless saving it would
 * change nothing. Inside `submitForm`, the form comes back with both people's changes.
 */
export function refuseIfStale(
  current: object,
  { seen: { id, ...shown }, ...typed }: { seen: Seen } & Record<string, unknown>,
  { other, describe }: Wording = FOR_ANY_RECORD,
): void {
  const now = (field: string) => asFormValue((current as Record<string, unknown>)[field]);
  if (id && "id" in current && id !== now("id"))
    throw invalidInput(`This form was opened for ${other}, so nothing was saved. Reload the page`);
  const fieldsIn = (values: object) =>
    Object.keys(values).filter((field) => Object.hasOwn(current, field));
  const changed = fieldsIn(shown).filter((field) => !isSameValue(shown[field] ?? null, now(field)));
  const isSaved = (field: string) => isSameValue(asFormValue(typed[field]), now(field));
  if (changed.length === 0 || fieldsIn({ ...shown, ...typed }).every(isSaved)) return;
  const changes = Object.fromEntries(
    changed.map((field) => [field, { from: shown[field] ?? null, to: now(field) }]),
  );
  const message =
    `Someone changed this while you had it open: ${describe(changes).join("; ")}. ` +
    "Nothing was saved. The form now has their changes, except in fields that you changed too: check it and save again";
  throw new AuthError("AUTH_STALE_CHANGE", { message, changes });
}
