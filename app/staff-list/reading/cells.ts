// What counts as an empty cell.

import { squash } from "~/text";
import { faultIn } from "../spreadsheets/faults";
import type { Row } from "../spreadsheets/table";
import { NO_END_IN_OTHER_LANGUAGES } from "./languages";

export const NO_VALUE: RegExp =
  /^(-+|–|—|n\/?a|none|never|null|permanent|ongoing|indefinite|open[ -]?ended)$/i;
/** What systems write where there is no date. */
const NO_DATE = /^(0000|0001|1899|1900|9999)\D|\D(0000|0001|1899|1900|9999)\b|^0$/;

export const isBlankDate = (text: string): boolean =>
  NO_VALUE.test(text) ||
  NO_DATE.test(text) ||
  (!/\d/.test(text) && NO_END_IN_OTHER_LANGUAGES.has(squash(text)));

export function firstFilled(
  { cells }: Row,
  positions: number[],
  isEmpty?: (text: string) => boolean,
): string {
  const texts = positions.map((at) => cells[at] ?? "");
  return texts.find((text) => text && !isEmpty?.(text) && !faultIn(text)) ?? "";
}
