// Generated and damaged CSV files and workbooks.

import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { workbook } from "../support/workbook";
import { byteEdits, editBytes } from "./inputs";

const pick = fc.constantFrom;
const HEADINGS = ["Name", "Email", "Role", "Status", "Employee No", "End date", "Notes"];

const cell = fc.oneof(
  {
    weight: 8,
    arbitrary: pick("Ida Bell", "ida@k.example", "sales", "Left", "Leavers", "7", "", "03/04/2031"),
  },
  fc.string({ unit: "binary", maxLength: 8 }),
  fc
    .tuple(pick(...' "(,;\t\r\n@.-0aÉ\u200e'), pick(100, 30_000, 40_000))
    .map(([text, count]) => text.repeat(count)),
);

const person = fc
  .nat(5)
  .map((n) => [`Ida ${n}`, `ida${n}@k.example`, "sales", "Active", `${n}`, "", ""]);
const rows = fc
  .array(fc.oneof(person, fc.array(cell, { maxLength: 9 })), { maxLength: 6 })
  .map((body) => [HEADINGS, ...body]);

const csv = fc
  .tuple(rows, pick(",", ";", "\t"), pick("utf8", "latin1", "utf16le"), byteEdits)
  .map(([lines, separator, encoding, edits]) =>
    editBytes(Buffer.from(lines.map((cells) => cells.join(separator)).join("\n"), encoding), edits),
  );

const oddValue = pick(
  "0",
  "-1",
  "1e12",
  "x",
  "",
  "A0",
  "ZZZZZZZ1",
  "XFD1048576",
  "A1:ZZZ99999999",
  "B2:A1",
  "s",
  "e",
  "d",
);

/** Replaces the values of some attributes in a workbook's XML, and then some of its bytes. */
function damage([file, attributes, edits]) {
  const parts = unzipSync(file);
  const paths = Object.keys(parts);
  for (const [part, place, value] of attributes) {
    const path = paths[part % paths.length];
    const pieces = strFromU8(parts[path]).split(/(?<==")[^"]*(?=")/);
    const values = strFromU8(parts[path]).match(/(?<==")[^"]*(?=")/g) ?? [];
    values[place % values.length] = value;
    parts[path] = editBytes(
      strToU8(pieces.map((piece, at) => piece + (values[at] ?? "")).join("")),
      edits,
    );
  }
  return Buffer.from(zipSync(parts, { mtime: "2030-01-01" }));
}

const sheets = rows.map((Staff) => workbook({ Staff, Leavers: Staff }, { merged: "F2:G3" }));
const attributes = fc.array(fc.tuple(fc.nat(), fc.nat(), oddValue), { maxLength: 6 });

export const staffList = fc.oneof(
  csv,
  fc.tuple(sheets, attributes, fc.oneof(pick([]), byteEdits)).map(damage),
  fc.tuple(sheets, byteEdits).map(([file, edits]) => editBytes(file, edits)),
);
