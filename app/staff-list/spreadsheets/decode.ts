import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { invalidInput } from "~/auth/errors";
import type { ReadOptions } from "./options";

export const SAVE_AS_CSV = 'Open it in your spreadsheet and save it as .xlsx or "CSV UTF-8"';

const NOT_CSV: [signature: string, name: string][] = [
  ["d0cf11e0", "an old (.xls) or password-protected Excel workbook"],
  ["25504446", "a PDF"],
  ["1f8b", "a compressed (.gz) file"],
  ["7b5c727466", "a rich text (.rtf) file"],
];

const BYTE_ORDER_MARKS: [mark: string, encoding: string][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
  ["efbbbf", "utf-8"],
];

/** What another code page looks like when read as Windows-1252. */
const GARBLED = new RegExp(
  [
    "[\\ufffd¡¢¤¥¦§¨ª¬¯±²³µ¶¸¹º¼½¾¿×÷ƒ„†‡ˆ‰‹˜›‚]\\p{L}",
    "\\p{L}[\\ufffd¡¢£¤¥¦§¨©¬¯±³µ¶¸¹¼½¾¿×÷ƒ„†‡ˆ‰‹˜›‚]",
    "\\p{Ll}[À-ÞŠŒŽŸ]",
    "\\p{L}[–—•…“”]\\p{Ll}",
    "[À-ÿ]{4}",
  ].join("|"),
  "u",
);

/** What UTF-8 looks like after some program read it as Windows-1252 and saved it again. */
const TWICE_ENCODED = /[ÃÂ][\u0080-\u00bf]|â€/;

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 5);
  const [, kind] = NOT_CSV.find(([signature]) => start.startsWith(signature)) ?? [];
  if (kind) throw invalidInput(`This is ${kind}, not a CSV file. ${SAVE_AS_CSV}`, "file");

  const [, marked] = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark)) ?? [];
  if (marked) return marked;
  if (/^(..00){2}/.test(start)) return "utf-16le";
  return /^(00..){2}/.test(start) ? "utf-16be" : undefined;
}

/** A sign that the text was misread. It matters only in a cell that is used. */
export interface Suspicion {
  pattern: RegExp;
  cause: string;
}

const UNCLEAR = `the file's encoding is not clear. Choose its encoding, or save it as "CSV UTF-8"`;
const DAMAGED =
  "its accented letters were garbled by an earlier save. Retype them, or choose the encoding UTF-8 to keep them as they are";

function suspicionsOf(
  known: string | undefined,
  isValidUtf8: boolean,
  isChosen: boolean,
): Suspicion[] {
  const misread = { pattern: known ? /\ufffd/ : GARBLED, cause: UNCLEAR };
  const damaged = [TWICE_ENCODED, /\ufffd/].map((pattern) => ({ pattern, cause: DAMAGED }));
  return [...(isValidUtf8 ? [] : [misread]), ...(isChosen ? [] : damaged)];
}

/** The file as text with \n line ends. `isGuess` means that nothing in the file named its encoding. */
export function decode(
  file: Uint8Array,
  { encoding }: ReadOptions,
): { text: string; isGuess: boolean; suspicions: Suspicion[] } {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.byteLength);
  const isValidUtf8 = isUtf8(bytes);
  const known = markedEncoding(bytes) ?? (isValidUtf8 ? "utf-8" : encoding);
  const text = iconv
    .decode(bytes, known ?? "windows-1252")
    // Each run of CRs is taken whole: looking ahead for its LF from every one would be quadratic.
    .replace(/\r+\n?/g, (run) => (run.endsWith("\n") ? "\n" : "\n".repeat(run.length)))
    // MS-DOS programs end a file with Ctrl-Z, and some pad it with zeros.
    .replace(/(?<![\p{Cc}--\n])[\p{Cc}--\n]+$/v, "");

  if (text.includes("\0")) throw invalidInput(`This is not a text file. ${SAVE_AS_CSV}`, "file");
  return { text, isGuess: !known, suspicions: suspicionsOf(known, isValidUtf8, Boolean(encoding)) };
}
