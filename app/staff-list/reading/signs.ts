// Finds the signs of leaving that stand outside a list's status and date columns.

import { looksLikeEmail, squash, tidyEmail } from "~/text";
import type { ImportChoices } from "../choices";
import { faultIn } from "../spreadsheets/faults";
import type { Row, Table } from "../spreadsheets/table";
import { firstFilled, isBlankDate } from "./cells";
import { type Columns, isAboutSomethingElse } from "./columns";
import { findNote, findNoteOnName, isAboutLeaving, mayHaveNote, whoIsUnder } from "./leaving-words";
import { wordsOf } from "./names";
import { answerTo, yesOrNo } from "./statuses";

/** Something that suggests that a person has left, without the file stating it. */
export interface Sign {
  /** The text under which the admin's answer about this sign is kept, in `statuses`. */
  text: string;
  /** What and where it is, as a sentence. */
  saying: string;
  /** A note that is written into the row's name, and is no part of it. */
  noteOnName?: string;
  /** The admin has answered that it does mean that. */
  isConfirmed?: boolean;
}

export interface Signs {
  /** The table, less the titles of its sections. */
  table: Table;
  byLine: Map<number, Sign>;
  /** The whole list is of leavers, so it says nothing about those who are not on it. */
  isOfLeavers: boolean;
  /** The sign for someone whom another sheet lists as a leaver. */
  elsewhere(person: { name: string; email: string }): Sign | undefined;
}

const quote = (text: string) => `"${text.slice(0, 60)}"`;
const signOf = (text: string, where: string): Sign => ({ text, saying: `${where} ${quote(text)}` });
const marked = (text: "hidden" | "struck out"): Sign => ({ text, saying: `The row is ${text}` });
const isFilled = (cell: string) => cell !== "" && !faultIn(cell);

function titleIn({ cells }: Row): string | undefined {
  const [first, second] = cells.filter(isFilled);
  return first && !second && !looksLikeEmail(first) ? first : undefined;
}

function signOverAll({ sheet = "", titles }: Table): Sign | undefined {
  const title = titles.findLast(whoIsUnder);
  if (title && whoIsUnder(title) === "leavers") return signOf(title, "The list's title is");
  return whoIsUnder(sheet) === "leavers" ? signOf(sheet, "The sheet is called") : undefined;
}

function leaversElsewhere({ leaversSheets = [] }: Table): Signs["elsewhere"] {
  const byEmail = new Map<string, { sheet: string; text: string }[]>();
  for (const { name: sheet, rows } of leaversSheets) {
    for (const { cells } of rows) {
      const text = squash(cells.filter((cell) => !looksLikeEmail(cell)).join());
      for (const email of cells.filter(looksLikeEmail).map(tidyEmail))
        byEmail.get(email)?.push({ sheet, text }) ?? byEmail.set(email, [{ sheet, text }]);
    }
  }
  // The first name must be there too, as a leaver's address may have passed to someone else.
  return ({ name, email }) => {
    const found = byEmail
      .get(email)
      ?.find(({ text }) => !text || text.includes(wordsOf(name)[0] ?? ""));
    return found && signOf(found.sheet, "They are on the sheet");
  };
}

/** Makes a function that gives the signs in one row's own cells and looks. */
function rowReader(table: Table, columns: Columns): (row: Row) => Sign[] {
  const { headings, rows } = table;
  const naming = [columns.name, columns.firstName, columns.lastName, columns.email].flat();
  const stating = [columns.status, columns.leftOn].flat();
  const free = [...headings.keys()].filter(
    (at) => ![...naming, ...stating].includes(at) && !isAboutSomethingElse(headings[at] ?? ""),
  );
  const saysSomething = (cell = "") =>
    isFilled(cell) && !isBlankDate(cell) && (yesOrNo(cell) ?? !/^[\d.,]+$/.test(cell));
  // A column that mentions leaving for everyone, such as a notice period, is no sign that one person has left.
  const leavingColumns = free.filter(
    (at) =>
      stating.length === 0 &&
      isAboutLeaving(headings[at] ?? "") &&
      !rows.every(({ cells }) => saysSomething(cells[at])),
  );

  // In our own export, "locked" means too many wrong passwords. In other files it may mark a leaver.
  const lockable = headings.includes("access_ends_on") ? [] : columns.status;

  function notesIn(row: Row): Sign[] {
    const cellOf = (field: keyof Columns) => firstFilled(row, columns[field]).slice(0, 200);
    const names = [cellOf("name"), `${cellOf("firstName")} ${cellOf("lastName")}`];
    const onName = names.flatMap((name) => findNoteOnName(name, cellOf("email")) ?? []);
    const ownWords = wordsOf(names.join(" "));
    const others = free.flatMap((at) => {
      const cell = row.cells[at] ?? "";
      const note = !ownWords.includes(squash(cell)) && findNote(cell);
      const where = headings[at] ? `Under ${quote(headings[at])}, a note says` : "A note says";
      return note ? signOf(note, where) : [];
    });
    return [
      ...onName.map((note) => ({
        ...signOf(note, "A note beside the name says"),
        noteOnName: note,
      })),
      ...others,
    ];
  }

  return (row) => [
    ...(mayHaveNote(row.cells.join(" ").slice(0, 5000)) ? notesIn(row) : []),
    ...lockable
      .filter((at) => /^locked$/i.test(row.cells[at] ?? ""))
      .map((at) => signOf(row.cells[at] ?? "", "The status is")),
    ...leavingColumns
      .filter((at) => saysSomething(row.cells[at]))
      .map((at) => signOf(headings[at] ?? "", "There is an entry under")),
    ...(naming.some((at) => row.struck?.has(at)) ? [marked("struck out")] : []),
    ...(row.isHidden ? [marked("hidden")] : []),
  ];
}

/** The sign that counts: one that the admin has confirmed, or else the first that has no answer. */
function signAmong(
  signs: (Sign | undefined)[],
  answers: ImportChoices["statuses"],
): Sign | undefined {
  const answered = (answer?: string) =>
    signs.find((sign) => sign && answerTo(sign.text, answers) === answer);
  const confirmed = answered("left");
  const sign = confirmed ?? answered(undefined);
  const noteOnName = signs.find((each) => each?.noteOnName)?.noteOnName;
  return sign && { ...sign, noteOnName, isConfirmed: sign === confirmed };
}

/** Finds each row's sign of leaving. Pass only this file's `answers`, as last month's were about other people. */
export function findSigns(
  table: Table,
  columns: Columns,
  answers: ImportChoices["statuses"],
): Signs {
  const [signsIn, byLine] = [rowReader(table, columns), new Map<number, Sign>()];
  let overAll = signOverAll(table);
  let section = overAll;
  let afterLeavers: Sign | undefined;
  const rows = table.rows.map((row) => {
    const title = titleIn(row) ?? "";
    const who = title && whoIsUnder(title);
    if (who) {
      section = who === "leavers" ? signOf(title, "The row is under the title") : undefined;
      [overAll, afterLeavers] = [undefined, undefined];
      return [];
    }
    // Any title ends the section above it. A title with no letters, such as a year, does not.
    if (section !== overAll && /\p{L}/u.test(title)) {
      afterLeavers = signOf(section?.text ?? "", "The row comes after");
      section = overAll;
    }
    // A leaver with no address looks like a title, so later rows with no address may still be under "Leavers".
    const above = section ?? (row.cells.some(looksLikeEmail) ? undefined : afterLeavers);
    const sign = signAmong([...signsIn(row), above], answers);
    if (sign) byLine.set(row.line, sign);
    return row;
  });
  const elsewhere = leaversElsewhere(table);
  return {
    table: { ...table, rows: rows.flat() },
    byLine,
    isOfLeavers: section !== undefined && rows.flat().every(({ line }) => byLine.has(line)),
    elsewhere: (person) => signAmong([elsewhere(person)], answers),
  };
}
