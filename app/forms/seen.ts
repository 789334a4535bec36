// An edit form carries, in a hidden `seen` field, the values it was first shown with. That is how
// the server tells a stale form from a fresh one, and what the person changed from what they left.
import { z } from "zod";
import { areRowsWithIds, isPlainObject, rowIdOf } from "~/auth/nested-changes";
import {
  asFormValue,
  canMergeRows,
  type FormValue,
  isSameValue,
  type SeenChanges,
  type SeenValues,
} from "~/auth/stale-edit";
import { fromJson } from "~/text";
import { addValue, newOutline } from "./outline";

const DAMAGED = /* i18n */ "This form is damaged. Reload the page";

const formValue: z.ZodType<FormValue> = z.lazy(() =>
  z.union([z.string(), z.null(), z.array(formValue), z.record(z.string(), formValue)]),
);
const seenSchema = z.record(z.string(), formValue);

/** A stored row may have more keys than its form has, so `seen` has the form's limits and not its paths. */
function isSeen(seen: unknown): boolean {
  try {
    addValue(newOutline(seenSchema), seen);
    return seenSchema.safeParse(seen).success;
  } catch {
    return false;
  }
}

/** The schema of an edit form's `seen` field. */
export const seenField: z.ZodType<SeenValues, string> = z
  .string(DAMAGED)
  .transform(fromJson)
  .pipe(z.custom<SeenValues>(isSeen, DAMAGED));

/** The `defaults` of a form that edits these fields of a record, `seen` among them. */
export function startingValues<Item extends object>(
  item: Item,
  fields: (keyof Item & string)[],
): SeenValues & { seen: string } {
  const values = Object.fromEntries(fields.map((field) => [field, asFormValue(item[field])]));
  return {
    ...values,
    seen: JSON.stringify({ ...("id" in item && { id: String(item.id) }), ...values }),
  };
}

/** Drops from `seen` any field that the form lacks. A stale edit's error quotes values, so a forged field could leak one. */
export function limitSeenToFormFields<Values extends Record<string, unknown>>(
  values: Values,
  fields: string[],
): Values {
  const { seen } = values;
  if (!seen || Object.getPrototypeOf(seen) !== Object.prototype) return values;
  const own = Object.entries(seen).filter(([field]) => field === "id" || fields.includes(field));
  return { ...values, seen: Object.fromEntries(own) };
}

/** Keeps both people's additions, removals and edits. The order is the other person's, unless this one changed it. */
function mergeRowsById(typed: unknown[], from: FormValue[], to: FormValue[]): unknown[] {
  const [before, theirs] = [from, to].map(
    (rows) => new Map(rows.map((row) => [rowIdOf(row), row])),
  );
  const rows = typed.flatMap((row) => {
    const [was, now] = [before?.get(rowIdOf(row)), theirs?.get(rowIdOf(row))];
    return was ? (now ? [merge(row, was, now)] : []) : [row];
  });
  const added = to.filter((row) => !before?.has(rowIdOf(row)));
  const [myOrder, theirOrder] = [typed.map(rowIdOf), to.map(rowIdOf)];
  const isReordered =
    String(myOrder.filter((id) => before?.has(id))) !==
    String(from.map(rowIdOf).filter((id) => myOrder.includes(id)));
  const placeOf = (row: unknown) => theirOrder.indexOf(rowIdOf(row)) + 1 || to.length + 1;
  return [...rows, ...added].sort((a, b) => (isReordered ? 0 : placeOf(a) - placeOf(b)));
}

/** An object is merged field by field, a list row by row where it can be, and tick-boxes one by one. */
function merge(typed: unknown, from: FormValue, to: FormValue): unknown {
  if (isPlainObject(from) && isPlainObject(to)) {
    const mine = isPlainObject(typed) ? typed : {};
    const names = Object.keys({ ...mine, ...to });
    return Object.fromEntries(
      names.map((name) => [name, merge(mine[name], from[name] ?? null, to[name] ?? null)]),
    );
  }
  if (areRowsWithIds(from, to))
    return mergeRowsById([typed ?? []].flat(), [from ?? []].flat(), [to ?? []].flat());
  const mine = asFormValue(typed);
  const isList = Array.isArray(from) && Array.isArray(to);
  const hasRows = [from, to].flat().some(isPlainObject);
  if (isList && hasRows && canMergeRows(mine, from, to))
    return mine.map((row, at) => (isSameValue(row, from[at] ?? null) ? to[at] : row));
  if (!isList || hasRows) return isSameValue(mine, from) ? (to ?? "") : typed;
  const ticked = [typed ?? []].flat() as string[];
  const kept = ticked.filter((item) => to.includes(item) || !from.includes(item));
  return [...new Set([...kept, ...to.filter((item) => !from.includes(item))])];
}

/** Merges someone else's changes into a stale form, keeping whatever this person changed. */
export function mergeConcurrentChanges(
  payload: Record<string, unknown>,
  changes: unknown = {},
): void {
  const seen = seenField.safeParse(payload.seen).data ?? {};
  for (const [field, { from, to }] of Object.entries(changes as SeenChanges)) {
    payload[field] = merge(payload[field], from, to);
    seen[field] = to;
  }
  payload.seen = JSON.stringify(seen);
}
