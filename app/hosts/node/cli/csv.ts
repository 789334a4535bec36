import { readFile } from "node:fs/promises";
import { InvalidArgumentError } from "commander";
import type { UserRole } from "~/auth/roles";
import {
  exportUsers,
  type ImportPlan,
  importUsers,
  isAuthError,
  reportChange,
  type UserFilters,
} from "~/auth.server";
import { OperatorError } from "~/platform/runtime/config";
import { IMPORT_FIELDS, type ImportChoices } from "~/staff-list/choices";
import { inspectImport } from "~/staff-list/import";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "~/staff-list/spreadsheets/limits";
import type { ReadOptions } from "~/staff-list/spreadsheets/options";
import { countOf, snakeCase, squash, tidyEmail } from "~/text";
import {
  describeAccountChanges,
  printPlan,
  printRemaining,
  questionsAboutFile,
  reportInvitations,
  stripControlCharacters,
} from "./import-report";
import { asSystem, printToStderr, requireExistingDatabase, requireFile } from "./run";

const FLAGS: Record<string, string> = {
  dateOrder: "--date-order",
  encoding: "--encoding",
  sheet: "--sheet",
  columns: "--column and --default-role",
  allowMany: "--allow-many",
};

/** The exit code for an import that did what was sure, and left rows waiting for an answer. */
const ROWS_ARE_WAITING = 3;

interface ImportFlags extends ReadOptions {
  dryRun?: boolean;
  invite?: boolean;
  defaultRole?: UserRole;
  column?: ImportChoices["columns"];
  status?: ImportChoices["statuses"];
  update?: boolean;
  deactivateMissing?: boolean;
  allowMany?: boolean;
  skipRow?: number[];
  samePerson?: ImportChoices["answers"];
  newPerson?: number[];
  strict?: boolean;
  ignoreColumn?: string[];
  leaveAlone?: string[];
}

export const IMPORT_FIELD_NAMES: string[] = Object.keys(IMPORT_FIELDS).map(snakeCase);

export function parseColumnFlag(
  pair: string,
  earlier: ImportFlags["column"],
): ImportFlags["column"] {
  const [, name = "", heading] = /^(.*?)=(.*)$/s.exec(pair) ?? [];
  const field = Object.keys(IMPORT_FIELDS).find((each) => squash(each) === squash(name));
  if (field) return { ...earlier, [field]: heading || null };
  throw new InvalidArgumentError(
    `Write FIELD=HEADING. The fields are ${IMPORT_FIELD_NAMES.join(", ")}.`,
  );
}

export function parseStatusFlag(
  pair: string,
  earlier: ImportFlags["status"],
): ImportFlags["status"] {
  const [, value, meaning] = /^(.+)=(.*)$/s.exec(pair) ?? [];
  if (value && (meaning === "active" || meaning === "left"))
    return { ...earlier, [value]: meaning };
  throw new InvalidArgumentError("Write VALUE=active or VALUE=left.");
}

export function parseRowFlag(number: string, earlier: number[] = []): number[] {
  if (/^[1-9]\d*$/.test(number)) return [...earlier, Number(number)];
  throw new InvalidArgumentError("Give the row's number, as the spreadsheet shows it.");
}

export function parseSamePersonFlag(
  pair: string,
  earlier: ImportFlags["samePerson"],
): ImportFlags["samePerson"] {
  const [row = "", email] = pair.split("=");
  return { ...earlier, [String(parseRowFlag(row))]: email ? tidyEmail(email) : "same" };
}

/** A row's number changes from month to month, so an answer for the wrong row must not pass unseen. */
function requireAsked({ decisions }: ImportPlan, samePerson: ImportFlags["samePerson"] = {}): void {
  for (const line of Object.keys(samePerson).map(Number)) {
    if (decisions.some((each) => each.line === line && (each.userId || each.question))) continue;
    throw new OperatorError(
      `Nothing was changed: --same-person ${line} names a row that agrees with no account.`,
    );
  }
}

export const collectRepeatedFlag = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  text,
];

function refuse({ message, field = "" }: { message: string; field?: string }): never {
  const flag = FLAGS[field];
  throw new OperatorError(
    stripControlCharacters(message) + (flag ? ` (see ${flag} in --help)` : ""),
  );
}

function explainRefusal(error: unknown): never {
  if (isAuthError(error)) refuse({ message: error.message, field: error.details?.field });
  throw error;
}

/** Prints what the file would do, and returns the plan if nothing stops it. */
async function preview(
  file: Uint8Array,
  options: ImportChoices & ImportFlags,
): Promise<ImportPlan> {
  const inspection = await inspectImport(file, options);
  const questions = questionsAboutFile(inspection);
  for (const question of questions) printToStderr(stripControlCharacters(question));
  const { plan, problem = { message: "Nothing was changed: the file as a whole is in doubt." } } =
    inspection;
  if (!plan || questions.length > 0) return refuse(problem);
  requireAsked(plan, options.samePerson);
  printPlan(plan, options.dryRun);
  if (plan.counts.error > 0) {
    throw new OperatorError(
      `Nobody was imported: ${countOf(plan.counts.error, "row")} must be fixed, or left out with --skip-row. For roles, statuses and columns, see import --help.`,
    );
  }
  const open = plan.decisions.filter(({ needsAnswer }) => needsAnswer).length;
  if (!options.strict || open === 0) return plan;
  printRemaining(plan, options);
  throw new OperatorError(
    `Nothing was changed: --strict needs an answer to ${countOf(open, "doubt")} above.`,
  );
}

function finish(plan: ImportPlan, options: ImportChoices): void {
  printRemaining(plan, options);
  if (plan.decisions.some(({ line, needsAnswer }) => line && needsAnswer))
    process.exitCode = ROWS_ARE_WAITING;
}

export async function importFile(path: string, flags: ImportFlags): Promise<void> {
  const { defaultRole, samePerson, newPerson = [] } = flags;
  const options = {
    ...flags,
    columns: flags.column,
    statuses: flags.status,
    skipRows: flags.skipRow,
    ignoreColumns: flags.ignoreColumn,
    answers: { ...samePerson, ...Object.fromEntries(newPerson.map((line) => [line, "new"])) },
    recalls: flags.update,
    defaultRoles: defaultRole && [defaultRole],
  };
  if (requireFile(path).size > MAX_FILE_BYTES) throw new OperatorError(FILE_TOO_LARGE);
  const file = await readFile(path);
  await asSystem(async () => {
    const plan = await preview(file, options);
    if (options.dryRun) {
      finish(plan, options);
      if (plan.closesMany && !options.allowMany)
        printToStderr(`It would close ${plan.closesMany} accounts, which needs --allow-many.`);
      return console.log(
        `Dry run: would create ${plan.counts.create} and skip ${plan.counts.skip}.${describeAccountChanges(plan, options, "Would change")}`,
      );
    }
    const onProgress = (created: number, total: number) =>
      created < total && created % 1000 === 0 && printToStderr(`${created} of ${total}…`);
    // If an account has changed since, there may be a new doubt.
    const previewed = options.strict ? plan.digest : undefined;
    const { result, points } = await reportChange(() =>
      importUsers(file, { ...options, previewed, onProgress }),
    ).catch(explainRefusal);
    for (const point of points) printToStderr(point);
    finish(result, options);
    const invitations = options.invite ? reportInvitations(result) : "Nobody was invited.";
    console.log(
      `Created ${result.counts.create} and skipped ${result.counts.skip}. ${invitations}${describeAccountChanges(result, options, "Changed")}`,
    );
  });
}

export function exportToStdout({
  active,
  ...filters
}: UserFilters & { active?: string }): Promise<void> {
  requireExistingDatabase();
  return asSystem(async () => {
    const isActive = active === undefined ? undefined : active === "true";
    process.stdout.write(await exportUsers({ ...filters, isActive }));
  });
}
