import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import type { ReadOptions } from "./options";
import { Unreadable } from "./unreadable";

const SAVE_AS_CSV = 'Open it in your spreadsheet and save or export it as "CSV UTF-8"';

const NOT_CSV: [signature: string, name: string][] = [
  ["504b0304", "an Excel (.xlsx), Numbers or other zipped file"],
  ["d0cf11e0", "an old Excel workbook (.xls)"],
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
  if (kind) throw new Unreadable(`This is ${kind}, not a CSV file. ${SAVE_AS_CSV}`, "file");

  const [, marked] = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark)) ?? [];
  if (marked) return marked;
  if (/^(..00){2}/.test(start)) return "utf-16le";
  return /^(00..){2}/.test(start) ? "utf-16be" : undefined;
}

function refuseIfSeen(pattern: RegExp, text: string, cause: string): void {
  const at = text.search(pattern);
  if (at < 0) return;
  const line = text.slice(0, at).split("\n").length;
  const sample = text.slice(Math.max(0, at - 8), at + 10).replace(/\p{Cc}/gu, " ");
  throw new Unreadable(`Line ${line} reads "${sample.trim()}": ${cause}`, "encoding");
}

/** The file as text with \n line ends. `isGuess` means that nothing in the file named its encoding. */
export function decode(
  file: Uint8Array,
  { encoding }: ReadOptions,
): { text: string; isGuess: boolean } {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.byteLength);
  const known = markedEncoding(bytes) ?? (isUtf8(bytes) ? "utf-8" : encoding);
  const text = iconv
    .decode(bytes, known ?? "windows-1252")
    // Each run of CRs is taken whole: looking ahead for its LF from every one would be quadratic.
    .replace(/\r+\n?/g, (run) => (run.endsWith("\n") ? "\n" : "\n".repeat(run.length)))
    // MS-DOS programs end a file with Ctrl-Z, and some pad it with zeros.
    .replace(/(?<![\p{Cc}--\n])[\p{Cc}--\n]+$/v, "");

  if (text.includes("\0")) throw new Unreadable(`This is not a text file. ${SAVE_AS_CSV}`, "file");
  const unclear = `the file's encoding is not clear. Choose its encoding, or save it as "CSV UTF-8"`;
  refuseIfSeen(known ? /\ufffd/ : GARBLED, text, unclear);
  if (!encoding) {
    const advice = "Retype them, or choose the encoding UTF-8 to keep them as they are";
    refuseIfSeen(
      TWICE_ENCODED,
      text,
      `its accented letters were garbled by an earlier save. ${advice}`,
    );
  }
  return { text, isGuess: !known };
}
