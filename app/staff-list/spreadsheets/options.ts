export const DATE_ORDERS = {
  dmy: "Day first: 03/04/2031 is 3 April",
  mdy: "Month first: 03/04/2031 is 4 March",
} as const;

export const ENCODINGS = {
  "windows-1252": "Western European (Windows)",
  macintosh: "Western European (Mac)",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  shift_jis: "Japanese",
  gbk: "Simplified Chinese",
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16",
  "utf-16be": "UTF-16, big-endian",
} as const;

export type Encoding = keyof typeof ENCODINGS;

/** Needed only when a file does not settle the matter itself. */
export interface ReadOptions {
  dateOrder?: keyof typeof DATE_ORDERS;
  encoding?: Encoding;
  /** The name of a workbook's sheet. */
  sheet?: string;
}
