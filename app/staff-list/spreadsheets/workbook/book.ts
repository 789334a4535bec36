// What a workbook's sheets share: their names, the calendar, cell styles and strings.

import { MAX_SHEETS } from "../limits";
import { requireAtMost, textCounter } from "../size";
import { type Archive, isTrue, unpack, walk } from "./archive";

export interface SheetEntry {
  name: string;
  path: string;
  isHidden: boolean;
  /** It was on screen when the workbook was saved. */
  wasOpen: boolean;
}

export interface Style {
  format: string;
  /** The format without its quoted text, escaped letters and colours. */
  pattern: string;
  isStruck: boolean;
}

export interface Book {
  archive: Archive;
  sheets: SheetEntry[];
  /** Dates count from 1904, as they did on old Macs. */
  is1904: boolean;
  styles: Style[];
  strings: string[];
  /** The numbers of the strings that are wholly or partly struck out. */
  struckStrings: Set<number>;
  countText(cell: string): void;
}

const isBetween = (id: number, ...ranges: [number, number][]) =>
  ranges.some(([from, to]) => id >= from && id <= to);

/** Stands in for a format that Excel knows by its number. Only dates and times matter here. */
function builtInFormat(id: number): string {
  if (isBetween(id, [18, 21], [32, 33], [45, 47])) return "h:mm";
  return isBetween(id, [14, 22], [27, 36], [50, 58], [71, 81]) ? "yyyy-mm-dd" : "";
}

export const isStrike = (name: string, value: string | undefined): boolean =>
  name === "strike" && isTrue(value ?? "1");

/** Whether text here is part of a string, and not a guide to its pronunciation. */
export const isInString = (parents: string[]): boolean =>
  parents.at(-1) === "t" && parents.at(-2) !== "rPh";

function readStyles(archive: Archive, path: string): Style[] {
  const formats = new Map<string, string>();
  const struckFonts: boolean[] = [];
  const styles: Style[] = [];
  walk(archive, path, {
    open(name, { numFmtId = "0", formatCode = "", fontId, val }, parents) {
      const parent = parents.at(-1);
      if (parent === "numFmts") formats.set(numFmtId, formatCode);
      if (parent === "fonts") struckFonts.push(false);
      if (parents.at(-2) === "fonts" && isStrike(name, val))
        struckFonts[struckFonts.length - 1] = true;
      if (parent !== "cellXfs") return;
      const format = (formats.get(numFmtId) ?? builtInFormat(Number(numFmtId))).slice(0, 255);
      const pattern = format.replace(/"[^"]*"|\\.|\[[^\]]*\]/g, "");
      styles.push({ format, pattern, isStruck: struckFonts[Number(fontId ?? 0)] === true });
    },
  });
  return styles;
}

function readStrings(archive: Archive, path: string): Pick<Book, "strings" | "struckStrings"> {
  const [strings, struckStrings] = [[] as string[], new Set<number>()];
  walk(archive, path, {
    open(name, { val }) {
      if (name === "si") strings.push("");
      if (isStrike(name, val)) struckStrings.add(strings.length - 1);
    },
    text(text, parents) {
      if (isInString(parents)) strings[strings.length - 1] += text;
    },
  });
  return { strings, struckStrings };
}

export function openBook(file: Uint8Array): Book {
  const archive = unpack(file);
  if (!archive.has("xl/workbook.xml")) throw new Error("The zip file holds no workbook.");
  // Paths by the id of their relationship, and by the last word of its type.
  const paths = new Map<string, string>();
  walk(archive, "xl/_rels/workbook.xml.rels", {
    open(_name, { Id = "", Type = "", Target = "" }) {
      const path = Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`;
      paths.set(Id, path).set(Type.slice(Type.lastIndexOf("/")), path);
    },
  });
  const sheets: SheetEntry[] = [];
  let [is1904, openAt] = [false, 0];
  walk(archive, "xl/workbook.xml", {
    open(tag, { name = "", id = "", state = "", date1904, activeTab }) {
      if (tag === "workbookPr") is1904 ||= isTrue(date1904);
      if (tag === "workbookView") openAt = Number(activeTab ?? 0);
      const path = paths.get(id) ?? "";
      if (tag !== "sheet" || sheets.some((sheet) => sheet.path === path)) return;
      requireAtMost(MAX_SHEETS, "sheets", sheets.length + 1);
      sheets.push({
        name: name.slice(0, 200),
        path,
        isHidden: /hidden/i.test(state),
        wasOpen: sheets.length === openAt,
      });
    },
  });
  return {
    archive,
    sheets,
    is1904,
    countText: textCounter(),
    styles: readStyles(archive, paths.get("/styles") ?? "xl/styles.xml"),
    ...readStrings(archive, paths.get("/sharedStrings") ?? "xl/sharedStrings.xml"),
  };
}
