// A table as people: which cell feeds which field, and what the admin may need to be asked.

import type { UserRole } from "~/auth/roles";
import type { ImportChoices } from "../choices";
import { faultIn } from "../spreadsheets/faults";
import type { Row, Table } from "../spreadsheets/table";
import { firstFilled, NO_VALUE } from "./cells";
import { type Columns, coreColumns, valuesIn } from "./columns";
import { readEmployment } from "./employment";
import { headingRank } from "./headings";
import { type ListedPerson, readRow } from "./row";
import type { Signs } from "./signs";
import { isJobTitle, type Reading, readTitle } from "./titles";

export interface People {
  rows: ListedPerson[];
  /** Each text in the roles column, but for leavers', with the roles that it gives. */
  titles: { text: string; count: number; roles: UserRole[]; isGuess?: boolean }[];
  /** The statuses that we do not understand by ourselves. */
  oddStatuses: string[];
}

const TOO_WIDE =
  "There are more cells than headings. Put quotes around any value that has the separator in it";

function cellProblems({ cells }: Row, { headings }: Table, used: number[]): string[] {
  const faults = used.flatMap((at) => {
    const fault = faultIn(cells[at] ?? "");
    return fault ? `The cell under ${headings[at] || `column ${at + 1}`} ${fault}` : [];
  });
  return cells.slice(headings.length).some(Boolean) ? [TOO_WIDE, ...faults] : faults;
}

export function readPeople(
  { table: whole, byLine, elsewhere }: Signs,
  columns: Columns,
  choices: ImportChoices,
  today: string,
): People {
  const used = coreColumns(columns);
  // A formula that was copied down an unused column makes rows that are otherwise empty.
  const isFilled = ({ cells }: Row) =>
    cells.some((cell, at) => cell && (used.includes(at) || !faultIn(cell)));
  const table = { ...whole, rows: whole.rows.filter(isFilled) };
  const skipped = new Set(choices.skipRows);
  // A row that is left out raises no question about its dates, status or title.
  const counted = {
    ...table,
    rows: table.rows.map((row) => (skipped.has(row.line) ? { ...row, cells: [] } : row)),
  };
  const employment = readEmployment(counted, columns, choices, today);
  const texts = counted.rows.map((row) =>
    firstFilled(row, columns.roles).slice(0, 200).replace(/\s+/g, " "),
  );
  const [rolesAt = -1] = columns.roles;
  const isJobColumn =
    (headingRank("roles", table.headings[rolesAt] ?? "") ?? 0) > 0 ||
    [...new Set(valuesIn(table, rolesAt))].map(isJobTitle).includes(true);
  const titles = new Map<string, Reading & { count: number }>();
  const oddStatuses = new Set<string>();
  const hasLastDays = columns.leftOn.length + columns.accessEndsOn.length > 0;

  const rows = table.rows.map((row, at) => {
    const title = texts[at] ?? "";
    const roles = titles.get(title) ?? { ...readTitle(title, isJobColumn, choices), count: 0 };
    const read = readRow({
      line: row.line,
      employment: employment[at],
      // A name may well be "None", but in any other column that stands for an empty cell.
      cell: (field) =>
        firstFilled(row, columns[field], (text) => !/name$/i.test(field) && NO_VALUE.test(text)),
      hasLastDays,
      roles,
      signFor: (person) => byLine.get(row.line) ?? elsewhere(person),
      problems: cellProblems(row, table, used),
    });
    if (!skipped.has(row.line)) {
      for (const text of employment[at]?.oddStatuses ?? []) oddStatuses.add(text);
      if (!read.leaving && read.email) titles.set(title, { ...roles, count: roles.count + 1 });
    }
    return read;
  });
  return {
    rows,
    titles: [...titles].map(([text, reading]) => ({ text, ...reading })),
    oddStatuses: [...oddStatuses],
  };
}
