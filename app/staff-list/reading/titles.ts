// From the text in a roles column to our roles.

import { normalizeRoles, ROLE_LABELS, USER_ROLES, type UserRole } from "~/auth/roles";
import { fold, squash } from "~/text";
import type { ImportChoices } from "../choices";
import { faultIn } from "../spreadsheets/faults";

const ROLE_SPELLINGS = new Map<string, string>([
  ...USER_ROLES.flatMap((role) =>
    [role, ROLE_LABELS[role], `${role}s`].map((spelling) => [squash(spelling), role] as const),
  ),
  ["administrator", "admin"],
]);

const LONGEST_ROLE_WORDS = 3;

/** Spaces separate roles but also occur in them, so the longest run of words that names one wins. */
function readRoles(text: string): { roles: string[]; unknown: string[] } {
  const words = fold(text.slice(0, 500))
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word && word !== "and");
  const roles: string[] = [];
  const unknown: string[] = [];
  while (words.length > 0) {
    let length = Math.min(LONGEST_ROLE_WORDS, words.length);
    while (length > 1 && !ROLE_SPELLINGS.has(words.slice(0, length).join(""))) length--;
    const spelling = words.splice(0, length).join("");
    const role = ROLE_SPELLINGS.get(spelling);
    if (role) roles.push(role);
    else unknown.push(spelling);
  }
  return { roles, unknown };
}

/** Words of job titles that point to a role. */
const HINTS: Record<string, RegExp> = {
  sales: /\b(sales|seller)/,
  kennel_staff: /\b(kennel|groom|handler)/,
  photographer: /\bphoto/,
};

/** Whether "admin" stands by itself. In "Sales Admin" it does not, but in our own "sales admin" it does. */
function namesAdmin(text: string): boolean {
  const isOwnFormat = text.split(" ").every((word) => Object.hasOwn(ROLE_LABELS, word));
  const items = text.split(/[,;|/+&]|\band\b/i).map(squash);
  return isOwnFormat || items.some((item) => ROLE_SPELLINGS.get(item) === "admin");
}

export interface Reading {
  roles: UserRole[];
  /** Why there are none, when the text has words that are not roles. */
  problem?: string;
  /** The file names these roles in our own words, so they may replace an existing account's. */
  isStated?: boolean;
  /** The roles that a job title points to. They are compared with an account's, and never replace them unasked. */
  implied?: UserRole[];
  /** They are our guess from a word of the title. */
  isGuess?: boolean;
}

/** `isJobColumn` is for a column of titles, where even "Administrator" is a job and not our role. */
function readText(
  text: string,
  isJobColumn: boolean,
  { suggests, defaultRoles = [] }: ImportChoices,
): Reading {
  const { roles, unknown } = readRoles(text);
  const doubtsAdmin = roles.includes("admin") && (isJobColumn || (suggests && !namesAdmin(text)));
  if (roles.length > 0 && unknown.length === 0 && !doubtsAdmin)
    return { roles: normalizeRoles(roles), isStated: !isJobColumn, implied: normalizeRoles(roles) };

  const hinted = USER_ROLES.filter(
    (role) => role !== "admin" && (roles.includes(role) || HINTS[role]?.test(fold(text))),
  );
  if (suggests && hinted.length > 0) return { roles: hinted, implied: hinted, isGuess: true };
  if (defaultRoles.length > 0 || text === "") return { roles: defaultRoles, implied: hinted };
  const words =
    unknown.length > 0
      ? `"${unknown.join(" ")}" is not a role`
      : `"${text}" is a job title, which never makes an admin by itself`;
  const problem = `${words}. The roles are ${Object.values(ROLE_LABELS).join(", ")}`;
  return { roles: [], implied: hinted, problem };
}

/** Whether a text has words that are none of our roles. A column with any such holds job titles. */
export function isJobTitle(text: string): boolean {
  return !faultIn(text) && readRoles(text).unknown.length > 0;
}

export function readTitle(text: string, isJobColumn: boolean, choices: ImportChoices): Reading {
  const { everyone, titles = {} } = choices;
  if (everyone) return { roles: [everyone] };
  const own = readText(text, isJobColumn, choices);
  const given = Object.hasOwn(titles, text) ? titles[text] : undefined;
  if (!given) return own;
  // The admin has unticked every role for this title, so it gets none, and not the ones that we suggested.
  if (given.length === 0) return readText("", isJobColumn, choices);
  return String(normalizeRoles(given)) === String(own.roles)
    ? { ...own, isGuess: false }
    : { roles: normalizeRoles(given), implied: normalizeRoles(given) };
}
