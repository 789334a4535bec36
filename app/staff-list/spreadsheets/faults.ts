// A cell that cannot be read holds an error value, as it would in a spreadsheet. These two are ours.
export const NO_RESULT = "#NO-RESULT!";
export const MERGED = "#MERGED!";

const ERROR_VALUE = /^(#[\p{Lu}¡¿][\p{Lu}\d/_-]*[!?]|#(N\/[AB]|N\/D|NV)|#{3,}|Err:\d+)$/u;

/** What is wrong with a cell, to follow "The cell under Email". Undefined if it can be read. */
export function faultIn(cell: string): string | undefined {
  if (cell === NO_RESULT)
    return "is a formula with no stored value. Open the file in a spreadsheet, and save it again";
  if (cell === MERGED) return "is merged with another. Unmerge it, and fill it in";
  return ERROR_VALUE.test(cell) ? `holds the error ${cell}. Correct it` : undefined;
}
