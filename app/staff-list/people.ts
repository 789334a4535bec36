// A table as people: which cell feeds which field, and what the admin may need to be asked.

import { byField, EXTRA_FIELDS } from "~/auth/person";
import type { UserRole } from "~/auth/roles";
import { mapWithPauses } from "~/platform/pause";
import { firstFilled, NO_VALUE } from "./cells";
import { type Columns, coreColumns, valuesIn } from "./columns";
import { type Answers, readEmployment } from "./employment";
import { rankOf } from "./headings";
import { type ReadRow, readRow } from "./row";
import type { Signs } from "./signs";
import type { Row, Table } from "./spreadsheets/table";
import { faultIn } from "./spreadsheets/unreadable";
import { isJobTitle, type Reading, readTitle } from "./titles";

export interface People {
  rows: ReadRow[];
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

export async function readPeople(
  { table: whole, byLine, elsewhere }: Signs,
  columns: Columns,
  choices: Answers,
  today: string,
): Promise<People> {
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
  const employment = await readEmployment(counted, columns, choices, today);
  const texts = await mapWithPauses(counted.rows, (row) =>
    firstFilled(row, columns.roles).slice(0, 200).replace(/\s+/g, " "),
  );
  const isJobColumn =
    (rankOf("roles", table.headings[columns.roles[0] ?? -1] ?? "") ?? 0) > 0 ||
    (
      await mapWithPauses([...new Set(valuesIn(table, columns.roles[0] ?? -1))], isJobTitle)
    ).includes(true);
  const titles = new Map<string, Reading & { count: number }>();
  const oddStatuses = new Set<string>();

  const hasLastDays = columns.leftOn.length + columns.accessEndsOn.length > 0;

  const rows = await mapWithPauses(table.rows, (row, at) => {
    const [{ leaving, lastDay, problems = [], oddStatuses: odd = [] } = {}, title = ""] = [
      employment[at],
      texts[at],
    ];
    const roles = titles.get(title) ?? { ...readTitle(title, isJobColumn, choices), count: 0 };
    const sign = byLine.get(row.line);
    const optional = (field: keyof Columns) =>
      firstFilled(row, columns[field], (text) => NO_VALUE.test(text));
    const read = readRow({
      line: row.line,
      name: firstFilled(row, columns.name),
      firstName: firstFilled(row, columns.firstName),
      surnamePrefix: optional("surnamePrefix"),
      lastName: firstFilled(row, columns.lastName),
      email: optional("email"),
      phone: optional("phone"),
      extras: byField(EXTRA_FIELDS, optional),
      lastDay,
      hasLastDays,
      roles,
      leaving,
      signFor: (person) => sign ?? elsewhere(person),
      problems: cellProblems(row, table, used),
      questions: problems,
    });
    if (!skipped.has(row.line)) {
      for (const text of odd) oddStatuses.add(text);
      if (!read.leaving && read.email) titles.set(title, { ...roles, count: roles.count + 1 });
    }
    return read;
  });
  return {
    rows,
    titles: [...titles].map(([text, { count, roles, isGuess }]) => ({
      text,
      count,
      roles,
      isGuess,
    })),
    oddStatuses: [...oddStatuses],
  };
}
