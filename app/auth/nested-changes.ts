// Breaks a change to an object, or to a list of rows, into changes to its plain values, so that
// "puppies 2 kilos from 4 to 5" can be said in place of the whole list, twice.

export interface PlainChange {
  /** The way to the value, in words. Rows count from 1. */
  path: string;
  from: unknown;
  to: unknown;
}

export const isNested = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

const hasParts = (value: unknown) => [value].flat().some(isNested);
const partsOf = (value: unknown) => (hasParts(value) ? (value as Record<string, unknown>) : {});
const isBlank = (value: unknown) => [value ?? []].flat().length === 0;

export function plainChanges(path: string, from: unknown, to: unknown): PlainChange[] {
  const isWhole = [from, to].some((side) => !hasParts(side) && !isBlank(side));
  if (isWhole || ![from, to].some(hasParts)) return [{ path, from, to }];
  const isList = [from, to].some(Array.isArray);
  const [before, after] = [partsOf(from), partsOf(to)];
  return Object.keys({ ...before, ...after })
    .filter((key) => key !== "id")
    .flatMap((key) =>
      plainChanges(`${path} ${isList ? Number(key) + 1 : key}`, before[key], after[key]),
    )
    .filter(
      (each) => !(isBlank(each.from) && isBlank(each.to)) && String(each.from) !== String(each.to),
    );
}
