// Finds columns with unknown headings whose values suggest that they say who has left.

import { mapWithPauses } from "~/platform/pause";
import { looksLikeEmail } from "~/text";
import { isBlankDate } from "./cells";
import type { ColumnMeaning, ImportChoices } from "./choices";
import { type Columns, isAboutSomethingElse, valuesIn } from "./columns";
import { mentionsStatus, yesOrNo } from "./leavers";
import { isAboutAnEnd, isAboutAStart } from "./leaving-words";
import { looksLikeDate } from "./spreadsheets/dates";
import { faultIn } from "./spreadsheets/faults";
import type { Table } from "./spreadsheets/table";

/** A column that we would not use, and that may be saying who has left. */
export interface Doubt {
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
): Doubt["holds"] | undefined {
  if (values.length === 0) return undefined;
  if (values.every((value) => yesOrNo(value) !== undefined)) return "yes and no";
  if (values.filter(looksLikeDate).length >= values.length / 2) {
    if (hasGaps && !isAboutAStart(heading)) return "dates for only some people";
    if (isAboutAnEnd(heading)) return "dates that end something";
  }
  const hasStatus = values.some((value) => !looksLikeEmail(value) && mentionsStatus(value));
  return hasStatus && !isAboutSomethingElse(heading) ? "words of status" : undefined;
}

export async function findDoubts(table: Table, used: number[]): Promise<Doubt[]> {
  const doubts = await mapWithPauses(table.headings, (heading, at): Doubt[] => {
    if (used.includes(at)) return [];
    const filled = valuesIn(table, at).filter(
      (value) => (value === "0" || !isBlankDate(value)) && !faultIn(value),
    );
    const values = [...new Set(filled)].slice(0, MAX_JUDGED).map((value) => value.slice(0, 100));
    const holds = whatItHolds(heading, values, filled.length < table.rows.length);
    const samples = values.slice(0, 3).map((value) => value.slice(0, 30));
    return holds ? [{ at, heading: heading.slice(0, 60), holds, samples }] : [];
  });
  return doubts.flat();
}

/** Puts to use the columns that the admin has said are a status or a leaving date. */
export function withMeanings(
  columns: Columns,
  doubts: Doubt[],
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
