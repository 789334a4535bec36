import { invalidInput } from "~/auth/errors";
import { squash } from "~/text";

/** Headings, without case, spaces or punctuation. An earlier pattern beats a later one. */
const HEADINGS = {
  name: [/^(full|staff|employee|display|person)?name$/, /^(person|employee|staffmember)$/],
  firstName: [/^(first|given|fore)names?$/],
  lastName: [/^(last|family|sur)name$/],
  email: [
    /^(email|mail)(address|addr|id)?$/,
    /^(work|staff|employee|user|primary|contact)email(address)?$/,
  ],
  roles: [/^(user|staff|access)?roles?$/],
  phone: [
    /^(phone|telephone|tel)(number|no|nr)?$/,
    /^(mobile|cell|work|contact)(phone)?(number|no)?$/,
  ],
  accessEndsOn: [
    /^access(ends?|expires|until)(on|at|date)?$|^lastday(ofaccess)?$/,
    /^(ends?|expires|expiry|expiration|leaving)(on|date)?$|^(valid)?until$/,
  ],
};

export type Column = keyof typeof HEADINGS;
export type Columns = Partial<Record<Column, number>>;

/** "Phone (optional)" is "Phone". */
const keyOf = (heading: string) => squash(heading.replace(/\([^()]*\)/g, ""));

function positionsOf(column: Column, keys: string[]): number[] {
  const byPattern = HEADINGS[column].map((pattern) =>
    keys.flatMap((key, at) => (pattern.test(key) ? at : [])),
  );
  return byPattern.find((positions) => positions.length > 0) ?? [];
}

/** How many of our columns these cells name. A title or a row of data names none, or one by chance. */
export function countHeadings(cells: string[]): number {
  const keys = cells.map(keyOf);
  return (Object.keys(HEADINGS) as Column[]).filter(
    (column) => positionsOf(column, keys).length > 0,
  ).length;
}

export function findColumns(headings: string[]): Columns {
  const keys = headings.map(keyOf);
  const columns: Columns = {};
  for (const column of Object.keys(HEADINGS) as Column[]) {
    const positions = positionsOf(column, keys);
    if (positions.length > 1) {
      const names = positions.map((at) => `"${headings[at]}"`).join(" and ");
      throw invalidInput(`The columns ${names} mean the same thing. Remove or rename one`, "file");
    }
    if (positions.length === 1) columns[column] = positions[0];
  }

  const missing = [
    (columns.name ?? columns.firstName) === undefined && "name",
    columns.email === undefined && "email",
    columns.roles === undefined && "roles",
  ].filter(Boolean);
  if (missing.length === 0) return columns;
  const found = headings.filter(Boolean).join(", ").slice(0, 200);
  throw invalidInput(
    `There is no column for ${missing.join(" or ")}. The headings are: ${found}`,
    "file",
  );
}
