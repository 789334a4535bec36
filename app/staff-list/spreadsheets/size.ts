import { invalidInput } from "~/auth/errors";
import { MAX_CELL_LENGTH, MAX_UNPACKED_MB, MB } from "./limits";

function tooLarge(limit: number, unit: string): Error {
  const remedy = "Copy just the list into a new file, or split it";
  return invalidInput(
    `The file has more than ${limit.toLocaleString("en")} ${unit}. ${remedy}`,
    "file",
  );
}

export function requireAtMost(limit: number, unit: string, count: number): void {
  // Written this way round, it also refuses a count that is not a number.
  if (!(count <= limit)) throw tooLarge(limit, unit);
}

/** Counts the text of a file's cells. A workbook can repeat one long string in every cell. */
export function textCounter(): (cell: string) => void {
  let total = 0;
  return ({ length }) => {
    total += length;
    requireAtMost(MAX_CELL_LENGTH, "characters in one cell", length);
    requireAtMost(MAX_UNPACKED_MB, "MB of text", total / MB);
  };
}
