// What the import command prints.

import { EXTRA_FIELDS } from "~/auth/person";
import { isMadeUp, isMailSetUp } from "~/mail/outbox";
import type { ImportChoices, OfferGroup } from "~/staff-list/choices";
import type { Doubt } from "~/staff-list/doubts";
import type { ImportInspection } from "~/staff-list/import";
import type { ImportPlan, ImportRow } from "~/staff-list/plan";
import { isQuestion } from "~/staff-list/questions";
import type { Difference } from "~/staff-list/remaining";
import { countOf } from "~/text";
import { say } from "./run";

/** A file's text must not be able to steer the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

const DONE: Partial<Record<OfferGroup, string>> = {
  left: "close",
  changed: "update",
  newName: "update",
  newEmail: "update",
  back: "reactivate",
  missing: "deactivate, as not in the file",
};

function describeRow(
  { line, result, name, email, person, problems, leaving, sign, isLeftOut }: ImportRow,
  standing: string,
): string {
  const details = person ? [person.roles.join(" "), person.phone, person.accessEndsOn] : [];
  const extras = EXTRA_FIELDS.flatMap((field) => person?.[field] ?? []);
  const fields = [name, email, ...details, ...extras].map((field) => field ?? "-").join(" | ");
  const state = leaving ? `has left. ${leaving}` : (sign?.saying ?? standing);
  const why = isLeftOut ? "left out" : state;
  return `line ${line}: ${result}: ${printable({ create: fields, skip: `${fields} (${why})`, error: problems.join(". ") }[result])}`;
}

function describeDoubt({ at, heading, holds }: Doubt): string {
  const [field, column] = [holds.startsWith("dates") ? "left_on" : "status", heading || at + 1];
  const flag = `--column "${field}=${column}"${field === "status" ? " and --status" : ""}`;
  return `Warning: the column ${heading ? `"${heading}"` : column} holds ${holds}, and is ignored. If it says who has left, use ${flag}. If not, use --ignore-column "${column}".`;
}

/** What the page would ask about the file as a whole, each with the flag that answers it. */
export function questionsAboutFile({ layout, doubts = [], choices }: ImportInspection): string[] {
  const { sheet, otherLists = [], isEncodingGuessed } = layout ?? {};
  return [
    otherLists.length > 0 &&
      `Warning: there is also a list on ${otherLists.map((name) => `"${name}"`).join(" and ")}. Say which to read, as in --sheet "${sheet}".`,
    isEncodingGuessed &&
      "Warning: the encoding is a guess. If it is right, use --encoding windows-1252.",
    ...doubts.filter(({ at }) => !choices.meanings?.[at]).map(describeDoubt),
  ].filter((question) => typeof question === "string");
}

/** The flags that would settle a difference. */
function remedyFor(difference: Difference, { update }: ImportChoices): string {
  const { group, sign, doubt, email, line, isTicked } = difference;
  const pass = line ? `--skip-row ${line}` : `--leave-alone ${email}`;
  const same = `${update ? "" : "--update with "}--same-person ${line}`;
  if (isTicked) return "With --strict, this would be asked first.";
  if (isQuestion(difference)) {
    const which = difference.candidates.length > 1 ? "=EMAIL" : "";
    return `Use ${same}${which}, --new-person ${line} or ${pass}.`;
  }
  if (group === "newEmail") return `Use ${same}, or ${pass}.`;
  if (sign) return `Use --status "${sign}=left" or --status "${sign}=active".`;
  if (group === "missing" && !line) return `Use --deactivate-missing, or ${pass}.`;
  if ((group === "left" || group === "changed") && !doubt && !update)
    return `Use --update, or ${pass}.`;
  return `Settle it on the Import page, or use ${pass}.`;
}

export function printRemaining({ remaining }: ImportPlan, options: ImportChoices): void {
  for (const difference of remaining) {
    const remedy = difference.isExpected ? "" : ` ${remedyFor(difference, options)}`;
    say(printable(difference.description + remedy));
  }
}

export function printPlan(
  { notes, rows, offers, questions, admins, remaining }: ImportPlan,
  isDryRun: boolean | undefined,
): void {
  const standings = new Map([
    ...[...offers, ...remaining].map(({ line }) => [line, "already exists, and differs"] as const),
    ...questions.map(({ line }) => [line, "may have an account"] as const),
  ]);
  for (const note of notes) say(printable(note));
  for (const row of rows)
    if (isDryRun || row.result !== "create")
      console.log(describeRow(row, standings.get(row.line) ?? "already exists"));
  for (const { group, name, email, details, isTicked, takesFrom, closes } of offers) {
    if (isTicked && takesFrom && closes)
      console.log(
        printable(`close: ${takesFrom.name} (${takesFrom.email}): the address passes on`),
      );
    if (isTicked && DONE[group])
      console.log(printable(`${DONE[group]}: ${name} (${email}): ${details.join("; ")}`));
  }
  for (const { name, email } of admins) say(printable(`${name} (${email}) will be an admin.`));
}

/** Names each newcomer who gets no invitation, and returns what to say of the rest. */
export function reportInvitations({ counts, uninvited }: ImportPlan): string {
  for (const { name, email, why } of uninvited) {
    const remedy = isMadeUp(email)
      ? ` For a link to hand over, run: gatehouse reset-link ${email}`
      : "";
    say(printable(`${name} (${email}) was not invited: ${why}.${remedy}`));
  }
  if (uninvited.length === counts.create) return "Nobody was invited.";
  if (!isMailSetUp()) say("SMTP_URL is not set, so mail is saved as files and reaches nobody.");
  return uninvited.length > 0
    ? "Invitations are queued for the others."
    : "Invitations are queued.";
}

export function describeAccountChanges(
  { closed, changed }: ImportPlan,
  { update, deactivateMissing }: ImportChoices,
  verb: string,
): string {
  return update || deactivateMissing
    ? ` ${verb} ${countOf(closed + changed, "account")}, closing ${closed}.`
    : "";
}
