import { EXTRA_FIELDS, mapPersonFields } from "~/auth/person";
import type { UserRole } from "~/auth/roles";
import type { ReadOptions } from "./spreadsheets/options";

/** What a file's columns can feed. */
export const IMPORT_FIELDS = {
  name: "Full name",
  firstName: "First name",
  surnamePrefix: "Start of last name (van, de)",
  lastName: "Last name",
  email: "Email",
  phone: "Phone",
  roles: "Role or job title",
  status: "Status",
  leftOn: "Leaving date",
  rehiredOn: "Rehire date",
  accessEndsOn: "Last day of access",
  ...mapPersonFields(EXTRA_FIELDS, (_name, { label }) => label),
} as const;

export type ImportField = keyof typeof IMPORT_FIELDS;

/** Corrections to what would be guessed of a file. */
export interface ImportChoices extends ReadOptions {
  /** A heading, a column's position from 0, or null for no column. */
  columns?: Partial<Record<ImportField, string | number | null>>;
  /** The roles for each text in the roles column. */
  titles?: Record<string, UserRole[]>;
  /** For rows whose roles are missing, or are not ours. */
  defaultRoles?: UserRole[];
  /** For every row, whatever it says. */
  everyone?: UserRole;
  /** What each status that we do not understand means, and each sign of leaving. */
  statuses?: Record<string, "active" | "left">;
  /** What each column that we would not use, and that may say who has left, means. By its position. */
  meanings?: Record<number, ColumnMeaning>;
  /** Headings or positions of columns to pass over, whatever they hold. */
  ignoreColumns?: (string | number)[];
  /** Addresses whose rows and accounts stay as they are. */
  leaveAlone?: string[];
  /** The numbers of rows to leave out, as the file's own program shows them. */
  skipRows?: number[];
  /** For a preview where someone can correct it: suggest roles from job titles, but never `admin`. */
  suggests?: boolean;
  /** Starts from the choices that were made for the last file with these headings. */
  recalls?: boolean;
  /** Also makes the changes to existing accounts that are ticked at first. */
  update?: boolean;
  /** Also deactivates those who have access and are not in the file, admins aside. */
  deactivateMissing?: boolean;
  /** With `update`: ticks or clears a whole group, or one offer by its key. A group's choice wins. */
  ticks?: Record<string, boolean>;
  /** Who a row is, by its number: "new", the email of their account, or "same" if only one is in question. */
  answers?: Record<number, string>;
  /** Answers "same" for each row that differs from its account in just one of these. It never answers for an admin. */
  sameDespite?: Identifier[];
}

export const COLUMN_MEANINGS = {
  status: "It says who has left",
  leftOn: "It is the leaving date",
  ignore: "Neither: ignore it",
} as const;

export type ColumnMeaning = keyof typeof COLUMN_MEANINGS;

/** The three things that name a person. */
export const IDENTIFIERS = { staffNumber: "staff number", email: "address", name: "name" } as const;

export type Identifier = keyof typeof IDENTIFIERS;

/** What the admin can tick, in the order that the preview shows. */
export const OFFER_GROUPS = [
  "maybeChanged",
  "admin",
  "back",
  "missing",
  "new",
  "left",
  "changed",
] as const;

export type OfferGroup = (typeof OFFER_GROUPS)[number];
