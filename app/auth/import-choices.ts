import type { ReadOptions } from "~/spreadsheets/options";
import type { UserRole } from "./roles";

export const MAX_IMPORT_ROWS = 10_000;
export const MAX_IMPORT_BYTES = 5 * 1024 * 1024;
export const FILE_TOO_LARGE = "The file is larger than 5 MB. Split it into smaller files";

/** What a file's columns can feed. */
export const IMPORT_FIELDS = {
  name: "Full name",
  firstName: "First name",
  lastName: "Last name",
  email: "Email",
  phone: "Phone",
  roles: "Role or job title",
  status: "Status",
  leftOn: "Leaving date",
  accessEndsOn: "Last day of access",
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
  /** What each status that we do not understand means. */
  statuses?: Record<string, "active" | "left">;
  /** For a preview where someone can correct it: suggest roles from job titles, but never `admin`. */
  suggests?: boolean;
}
