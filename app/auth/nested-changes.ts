// Breaks a change to an object, or to a list of rows, into changes to its plain values, so that
// "puppies Rex kilos from 4 to 5" can be said in place of the whole list, twice.

import type { I18n } from "~/languages/i18n";

export interface ValueChange {
  /** The path to the value, in words. A row is named by its `name` if rows have ids, and otherwise by its position from 1. */
  path: string;
  from?: unknown;
  to?: unknown;
  /** Set where a list's whole row was added or removed, or the list was reordered. */
  event?: "added" | "removed" | "reordered";
}

type Row = Record<string, unknown>;

export const isPlainObject = (value: unknown): value is Row =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

const hasParts = (value: unknown) => [value].flat().some(isPlainObject);
const partsOf = (value: unknown) => (hasParts(value) ? (value as Row) : {});
const isBlank = (value: unknown) => [value ?? []].flat().length === 0;

/** A `numeric` column gives the text "1771.00" for the number 1771. */
function isSame(from: unknown, to: unknown): boolean {
  if (isBlank(from) || isBlank(to)) return isBlank(from) && isBlank(to);
  return [from, to].some((side) => typeof side === "number")
    ? Number(from) === Number(to)
    : String(from) === String(to);
}

/** A row that has just been added to a list has no id until it is saved. */
export const rowIdOf = (row: unknown): string | undefined =>
  isPlainObject(row) && row.id ? String(row.id) : undefined;

/** Whether these are two versions of a list whose stored rows each have an `id`. */
export function areRowsWithIds(from: unknown, to: unknown): boolean {
  const [before, after] = [from ?? [], to ?? []];
  if (!Array.isArray(before) || !Array.isArray(after) || !after.every(isPlainObject)) return false;
  return (
    before.every(rowIdOf) && [...before, ...after].some((row) => isPlainObject(row) && "id" in row)
  );
}

function rowChanges(path: string, before: Row[], after: Row[]): ValueChange[] {
  const pathOf = (row: Row, at: number) =>
    `${path} ${row.name ?? row.title ?? row.label ?? at + 1}`;
  const [old, kept] = [
    new Map(before.map((row) => [rowIdOf(row), row])),
    new Set(after.map(rowIdOf)),
  ];
  const order = (rows: Row[]) =>
    String(rows.map(rowIdOf).filter((id) => old.has(id) && kept.has(id)));
  return [
    ...before.flatMap((row, at): ValueChange[] =>
      kept.has(rowIdOf(row)) ? [] : [{ path: pathOf(row, at), event: "removed" }],
    ),
    ...after.flatMap((row, at): ValueChange[] => {
      const was = old.get(rowIdOf(row));
      return was
        ? diffValues(pathOf(was, at), was, row)
        : [{ path: pathOf(row, at), event: "added" }];
    }),
    ...(order(before) === order(after) ? [] : [{ path, event: "reordered" as const }]),
  ];
}

export function diffValues(path: string, from: unknown, to: unknown): ValueChange[] {
  if (areRowsWithIds(from, to)) return rowChanges(path, (from ?? []) as Row[], (to ?? []) as Row[]);
  const isWhole = [from, to].some((side) => !hasParts(side) && !isBlank(side));
  if (isWhole || ![from, to].some(hasParts)) return isSame(from, to) ? [] : [{ path, from, to }];
  const isList = [from, to].some(Array.isArray);
  const [before, after] = [partsOf(from), partsOf(to)];
  return Object.keys({ ...before, ...after })
    .filter((key) => key !== "id")
    .flatMap((key) =>
      diffValues(`${path} ${isList ? Number(key) + 1 : key}`, before[key], after[key]),
    );
}

export function describeRowEvent({ path, event }: ValueChange, i18n: I18n): string {
  if (event === "reordered") return i18n.t("{list}: the order was changed", { list: path });
  return event === "added"
    ? i18n.t("{row} was added", { row: path })
    : i18n.t("{row} was removed", { row: path });
}
