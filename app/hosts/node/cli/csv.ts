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
  printable,
  printPlan,
  printRemaining,
  questionsAboutFile,
  reportInvitations,
} from "./import-report";
import { asSystem, requireData, requireFile, say } from "./run";

const FLAGS: Record<string, string> = {
  dateOrder: "--date-order",
  encoding: "--encoding",
  sheet: "--sheet",
  columns: "--column and --default-role",
  allowMany: "--allow-many",
};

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

export const FIELD_NAMES: string[] = Object.keys(IMPORT_FIELDS).map(snakeCase);

export function addColumn(pair: string, earlier: ImportFlags["column"]): ImportFlags["column"] {
  const [, name = "", heading] = /^(.*?)=(.*)$/s.exec(pair) ?? [];
  const field = Object.keys(IMPORT_FIELDS).find((each) => squash(each) === squash(name));
  if (field) return { ...earlier, [field]: heading || null };
  throw new InvalidArgumentError(`Write FIELD=HEADING. The fields are ${FIELD_NAMES.join(", ")}.`);
}

export function addStatus(pair: string, earlier: ImportFlags["status"]): ImportFlags["status"] {
  const [, value, meaning] = /^(.+)=(.*)$/s.exec(pair) ?? [];
  if (value && (meaning === "active" || meaning === "left"))
    return { ...earlier, [value]: meaning };
  throw new InvalidArgumentError("Write VALUE=active or VALUE=left.");
}

export function addRow(number: string, earlier: number[] = []): number[] {
  if (/^[1-9]\d*$/.test(number)) return [...earlier, Number(number)];
  throw new InvalidArgumentError("Give the row's number, as the spreadsheet shows it.");
}

export function addSamePerson(
  pair: string,
  earlier: ImportFlags["samePerson"],
): ImportFlags["samePerson"] {
  const [row = "", email] = pair.split("=");
  return { ...earlier, [String(addRow(row))]: email ? tidyEmail(email) : "same" };
}

/** A row's number changes from month to month, so an answer for the wrong row must not pass unseen. */
function requireAsked({ rows }: ImportPlan, samePerson: ImportFlags["samePerson"] = {}): void {
  for (const line of Object.keys(samePerson).map(Number)) {
    if ((rows.find((row) => row.line === line)?.result ?? "create") !== "create") continue;
    throw new OperatorError(
      `Nothing was changed: --same-person ${line} names a row that agrees with no account.`,
    );
  }
}

export const addText = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function withFlagHint(error: unknown): never {
  if (!isAuthError(error)) throw error;
  const flag = FLAGS[error.details?.field ?? ""];
  throw new OperatorError(printable(error.message) + (flag ? ` (see ${flag} in --help)` : ""));
}

export async function importFile(
  path: string,
  {
    defaultRole,
    column,
    status,
    skipRow,
    ignoreColumn,
    samePerson,
    newPerson = [],
    strict,
    ...flags
  }: ImportFlags,
): Promise<void> {
  const options = {
    ...flags,
    columns: column,
    statuses: status,
    skipRows: skipRow,
    ignoreColumns: ignoreColumn,
    answers: { ...samePerson, ...Object.fromEntries(newPerson.map((line) => [line, "new"])) },
    asks: strict,
    recalls: flags.update,
    defaultRoles: defaultRole && [defaultRole],
  };
  if (requireFile(path).size > MAX_FILE_BYTES) throw new OperatorError(FILE_TOO_LARGE);
  const file = await readFile(path);
  await asSystem(async () => {
    const inspection = await inspectImport(file, options);
    const { plan, problem } = inspection;
    if (!plan) return withFlagHint(problem);
    requireAsked(plan, samePerson);
    const questions = questionsAboutFile(inspection);
    for (const question of questions) say(printable(question));
    printPlan(plan, options.dryRun);
    const { counts } = plan;
    if (counts.error > 0) {
      throw new OperatorError(
        `Nobody was imported: ${countOf(counts.error, "row")} must be fixed, or left out with --skip-row. For roles, statuses and columns, see import --help.`,
      );
    }
    const unsettled = questions.length + plan.remaining.filter((each) => !each.isExpected).length;
    if (strict && unsettled > 0) {
      printRemaining(plan, options);
      throw new OperatorError(
        `Nothing was changed: --strict needs an answer to ${countOf(unsettled, "doubt")} above.`,
      );
    }
    if (options.dryRun) {
      printRemaining(plan, options);
      if (plan.closesMany && !options.allowMany)
        say(`It would close ${plan.closesMany} accounts, which needs --allow-many.`);
      return console.log(
        `Dry run: would create ${counts.create} and skip ${counts.skip}.${describeAccountChanges(plan, options, "Would change")}`,
      );
    }
    const onProgress = (created: number, total: number) =>
      created < total && created % 1000 === 0 && say(`${created} of ${total}…`);
    // If an account has changed since, there may be a new doubt.
    const previewed = strict ? plan.digest : undefined;
    const { result: done, points } = await reportChange(() =>
      importUsers(file, { ...options, previewed, onProgress }),
    ).catch(withFlagHint);
    for (const point of points) say(point);
    printRemaining(done, options);
    const invitations = options.invite ? reportInvitations(done) : "Nobody was invited.";
    console.log(
      `Created ${done.counts.create} and skipped ${done.counts.skip}. ${invitations}${describeAccountChanges(done, options, "Changed")}`,
    );
  });
}

export function exportToStdout({
  active,
  ...filters
}: UserFilters & { active?: string }): Promise<void> {
  requireData();
  return asSystem(async () => {
    const isActive = active === undefined ? undefined : active === "true";
    process.stdout.write(await exportUsers({ ...filters, isActive }));
  });
}
