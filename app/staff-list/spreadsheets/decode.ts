import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import { invalidInput } from "~/auth/errors";
import type { Encoding } from "./options";

export const SAVE_AS_CSV = 'Open it in your spreadsheet and save it as .xlsx or "CSV UTF-8"';

const OTHER_FORMATS: [signature: string, name: string][] = [
  ["d0cf11e0", "an old (.xls) or password-protected Excel workbook"],
  ["25504446", "a PDF"],
  ["1f8b", "a compressed (.gz) file"],
  ["7b5c727466", "a rich text (.rtf) file"],
];

export const hasSignature = (file: Uint8Array, hex: string): boolean =>
  Buffer.from(file.subarray(0, hex.length / 2)).toString("hex") === hex;

export function refuseOtherFormats(file: Uint8Array): void {
  const [, name] = OTHER_FORMATS.find(([signature]) => hasSignature(file, signature)) ?? [];
  if (name) throw invalidInput(`This is ${name}, not a CSV file. ${SAVE_AS_CSV}`, "file");
}

/** The file as text with \n line ends. A byte-order mark outranks `encoding`. */
export function decode(file: Uint8Array, encoding: Encoding = "utf-8"): string {
  return (
    legacyHookDecode(file, encoding)
      // Each run of CRs is taken whole: looking ahead for its LF from every one would be quadratic.
      .replace(/\r+\n?/g, (run) => (run.endsWith("\n") ? "\n" : "\n".repeat(run.length)))
      // Some programs end a file with Ctrl-Z, or pad it with zeros.
      .replace(/(?<!\p{Cc})\p{Cc}+$/u, "")
  );
}
