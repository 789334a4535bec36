// Whether each row's person still works here, and until when, from its statuses and dates.

import { dayField } from "~/auth/fields";
import type { ImportChoices } from "../choices";
import { readDates } from "../spreadsheets/dates";
import { faultIn } from "../spreadsheets/faults";
import type { Row, Table } from "../spreadsheets/table";
import { firstFilled, isBlankDate } from "./cells";
import type { Columns } from "./columns";
import { headingRank } from "./headings";
import { answerTo, EMPTY_STATUS, hasLeft, worksNotice, yesOrNo } from "./statuses";

export interface Employment {
  /** What in the row says that they have left. */
  leaving?: string;
  lastDay?: string;
  /** Its statuses that we do not understand by ourselves. */
  oddStatuses: string[];
  /** What must be answered about them. */
  questions: string[];
}

/** From this rank on, a heading such as "End date" may be a contract's planned end, and not the day someone left. */
const CONTRACT_END = 2;
const NEVER = "9999";

const isDay = (text: string | undefined): text is string =>
  text !== undefined && dayField.safeParse(text).success;

function statusesOf(row: Row, table: Table, columns: Columns, choices: ImportChoices) {
  const dateAt = columns.leftOn.find((at) => firstFilled(row, [at], isBlankDate));
  const isContractEnd = () =>
    (headingRank("leftOn", table.headings[dateAt ?? -1] ?? "") ?? 0) >= CONTRACT_END;
  return columns.status
    .filter((at) => !faultIn(row.cells[at] ?? ""))
    .map((at) => {
      const [heading = "", text = ""] = [table.headings[at], row.cells[at]?.slice(0, 100)];
      const known = hasLeft(heading, text);
      // Two status columns may both hold "yes" or a blank. An answer applies only where we did not understand it.
      const isShared = columns.status.length > 1 && (!text || yesOrNo(text) !== undefined);
      const answer = answerTo(text || EMPTY_STATUS, choices.statuses);
      const isGone = answer && !(isShared && known !== undefined) ? answer === "left" : known;
      return {
        text: text || EMPTY_STATUS,
        saying: `${heading || "The status"} is ${text ? `"${text.slice(0, 60)}"` : "empty"}`,
        isOdd: known === undefined,
        isGone,
        mayWorkNotice: isGone && dateAt !== undefined && worksNotice(text, isContractEnd()),
      };
    });
}

export function readEmployment(
  table: Table,
  columns: Columns,
  choices: ImportChoices,
  today: string,
): Employment[] {
  const { rows } = table;
  const status = columns.status.filter((at) => rows.some(({ cells }) => cells[at]));
  const filled = { ...columns, status };
  const statuses = rows.map((row) => statusesOf(row, table, filled, choices));
  const cellsOf = (positions: number[], mattersFrom?: string) =>
    rows.map((row, at) => ({
      line: row.line,
      text: firstFilled(row, positions, isBlankDate),
      mattersFrom: statuses[at]?.some(({ isGone, mayWorkNotice }) => isGone && !mayWorkNotice)
        ? NEVER
        : mattersFrom,
    }));
  // All the dates are read together, so that any of them can settle the order of day and month.
  const cells = [
    cellsOf(columns.accessEndsOn),
    cellsOf(columns.leftOn, today),
    cellsOf(columns.rehiredOn, NEVER),
  ];
  const days = readDates(cells.flat(), choices.dateOrder, table.is1904);

  return statuses.map((said, at) => {
    const [accessEndsOn, ended, rehiredOn] = [0, 1, 2].map(
      (column) => days[column * rows.length + at],
    );
    const isRehired = isDay(ended) && isDay(rehiredOn) && ended < rehiredOn && rehiredOn <= today;
    const leftOn = isRehired ? undefined : ended;
    const isOnNotice = isDay(leftOn) && leftOn >= today;
    const leaving =
      said.find(({ isGone, mayWorkNotice }) => isGone && !(mayWorkNotice && isOnNotice))?.saying ??
      (isDay(leftOn) && !isOnNotice ? `The leaving date was ${leftOn}` : undefined);
    const lastDays = [accessEndsOn, leftOn].filter((day) => day !== undefined).sort();
    return {
      leaving,
      lastDay: lastDays.find((day) => !isDay(day)) ?? lastDays[0],
      oddStatuses: said
        .filter(({ isOdd, isGone }) => isOdd && (isGone || !leaving))
        .map(({ text }) => text),
      questions: said
        .filter(({ isGone }) => isGone === undefined)
        .map(({ saying }) => `${saying}. Say whether that means active or left`),
    };
  });
}
