// Finds columns with unknown headings whose values suggest that they say who has left.

import { looksLikeEmail } from "~/text";
import type { ColumnMeaning, ImportChoices } from "../choices";
import { looksLikeDate } from "../spreadsheets/dates";
import { faultIn } from "../spreadsheets/faults";
import type { Table } from "../spreadsheets/table";
import { isBlankDate } from "./cells";
import { type Columns, isAboutSomethingElse, valuesIn } from "./columns";
import { findNote, isAboutAnEnd, isAboutAStart } from "./leaving-words";
import { mentionsStatus, yesOrNo } from "./statuses";

/** A column that we would not use, and that may be saying who has left. */
export interface DoubtfulColumn {
  at: number;
  heading: string;
  holds:
    | "yes and no"
    | "words of status"
    | "dates for only some people"
    | "dates that end something";
  samples: string[];
}

const MAX_JUDGED = 500;

function whatItHolds(
  heading: string,
  values: string[],
  hasGaps: boolean,
): DoubtfulColumn["holds"] | undefined {
  if (values.length === 0) return undefined;
  if (values.every((value) => yesOrNo(value) !== undefined)) return "yes and no";
  if (values.filter(looksLikeDate).length >= values.length / 2) {
    if (hasGaps && !isAboutAStart(heading)) return "dates for only some people";
    if (isAboutAnEnd(heading)) return "dates that end something";
  }
  // Notes on only some rows are signs of leaving, which are asked about row by row. "Left-handed" is neither.
  const isStatus = (value: string) =>
    findNote(value) ? !hasGaps : mentionsStatus(value.replace(/\bleft\b/gi, ""));
  return values.some((value) => !looksLikeEmail(value) && isStatus(value)) &&
    !isAboutSomethingElse(heading)
    ? "words of status"
    : undefined;
}

const mayBeStatus = (heading: string) =>
  /activ|abled|employ|block|lock|work(s|ing)|current|status/i.test(heading) ||
  mentionsStatus(heading) ||
  isAboutAnEnd(heading);

export function findDoubts(table: Table, columns: Columns): DoubtfulColumn[] {
  const used = Object.values(columns).flat();
  const hasStatus = columns.status.some((at) => valuesIn(table, at).length > 0);
  return table.headings.flatMap((heading, at): DoubtfulColumn[] => {
    if (used.includes(at)) return [];
    const filled = valuesIn(table, at).filter(
      (value) => (value === "0" || !isBlankDate(value)) && !faultIn(value),
    );
    const values = [...new Set(filled)].slice(0, MAX_JUDGED).map((value) => value.slice(0, 100));
    const holds = whatItHolds(heading, values, filled.length < table.rows.length);
    // A yes and no under "Remote" is about something else if a status says who has left, or if all rows agree.
    const isUniform =
      values.length === 1 && filled.length > 1 && filled.length === table.rows.length;
    if (holds === "yes and no" && (hasStatus || isUniform) && !mayBeStatus(heading)) return [];
    const samples = values.slice(0, 3).map((value) => value.slice(0, 30));
    return holds ? [{ at, heading: heading.slice(0, 60), holds, samples }] : [];
  });
}

/** Puts to use the columns that the admin has said are a status or a leaving date. */
export function withMeanings(
  columns: Columns,
  doubts: DoubtfulColumn[],
  { meanings = {} }: ImportChoices,
): Columns {
  const meaning = (wanted: ColumnMeaning) =>
    doubts.flatMap(({ at }) => (meanings[at] === wanted ? at : []));
  return {
    ...columns,
    status: [...columns.status, ...meaning("status")],
    leftOn: [...columns.leftOn, ...meaning("leftOn")],
  };
}
