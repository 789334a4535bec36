// From a file, the accounts and the admin's choices to a plan. Nothing here reads or writes anything.

import { normalizeRoles } from "~/auth/roles";
import { digest } from "~/platform/crypto";
import { countPeople } from "~/text";
import type { ImportChoices } from "../choices";
import { closedBy } from "../outcome";
import {
  type FileReport,
  type ReadContext,
  readStaffFile,
  type StaffList,
} from "../reading/read-file";
import { type Summary, summarize } from "../summary";
import type { StaffAccount } from "./compare";
import { decide } from "./decide";
import type { Decision, ImportPlan } from "./decision";

export interface PlanRequest extends ReadContext {
  file: Uint8Array;
  choices: ImportChoices;
  /** Every account, as a JSON array of `StaffAccount`. As one text, it passes quickly between threads. */
  accountsJson: string;
  actorId?: string;
  /** Gives the plan's summary in its place. Thousands of decisions would hold up the thread that receives them. */
  isSummary?: boolean;
}

/** A file as far as it could be read, with what there is to choose. It has a `problem`, or else a `plan` or its `summary`. */
export interface ImportInspection extends FileReport {
  plan?: ImportPlan;
  summary?: Summary;
}

/** Whether an import closes so many accounts that its file may be cut off, filtered or the wrong one. */
const isMany = (closed: number, open: number) =>
  (closed >= 3 && closed > open / 2) || (closed > 5 && closed > open / 5);

function digestOf({ rows, columns }: StaffList, accountsJson: string): string {
  // A row that must be fixed does nothing, so leaving it out needs no new preview.
  const facts = rows
    .filter(({ problems, lacks }) => problems.length === 0 || lacks)
    .map(({ line, stated, leaving, sign, person, titleRoles }) => [
      line,
      { ...stated, roles: undefined },
      leaving ?? sign?.text,
      [person?.roles, titleRoles].flat().includes("admin"),
    ]);
  return digest(JSON.stringify([facts, columns]) + accountsJson);
}

function notesOn({ rows, notes }: StaffList, decisions: Decision[], today: string): string[] {
  const some = (items: unknown[]) =>
    items.slice(0, 20).join(", ") + (items.length > 20 ? " and more" : "");
  const unusable = rows.flatMap(({ line, unusable }) =>
    unusable.map((each) => `${each} on line ${line}`),
  );
  const ended = decisions.filter(
    ({ action, person }) => action === "add" && (person?.accessEndsOn ?? today) < today,
  );
  const marked = ["hidden", "struck out"].map((marking) => {
    const lines = rows.filter(({ sign }) => sign?.text === marking).map(({ line }) => line);
    return (
      lines.length > 0 &&
      `These rows are ${marking}, so those people may have left: ${some(lines)}.`
    );
  });
  return [
    ...notes,
    unusable.length > 0 && `These are not understood, and are left out: ${some(unusable)}.`,
    ended.length > 0 &&
      `The last day of access has already passed for ${countPeople(ended.length)}.`,
    ...marked,
  ].filter((note) => note !== false);
}

export function planImport({
  file,
  choices,
  accountsJson,
  actorId,
  isSummary,
  ...context
}: PlanRequest): ImportInspection {
  const { report, list } = readStaffFile(file, choices, context);
  if (!list) return report;
  const { today } = context;
  const accounts: StaffAccount[] = JSON.parse(accountsJson);
  for (const account of accounts) account.roles = normalizeRoles(account.roles);
  const decisions = decide(list, { accounts, choices: report.choices, today, actorId });

  const count = (wanted: Decision["action"]) =>
    decisions.filter(({ action }) => action === wanted).length;
  const [create, error, closed] = [count("add"), count("error"), closedBy(decisions).size];
  const plan = {
    decisions,
    counts: { create, skip: list.rows.length - create - error, error },
    closed,
    changed: count("change"),
    closesMany: isMany(closed, accounts.filter(({ hasAccess }) => hasAccess).length)
      ? closed
      : undefined,
    notes: notesOn(list, decisions, today),
    digest: digestOf(list, accountsJson),
  };
  return isSummary ? { ...report, summary: summarize(plan) } : { ...report, plan };
}
