// What the import command prints.

import { EXTRA_FIELDS } from "~/auth/person";
import {
  type Decision,
  type ImportInspection,
  type ImportPlan,
  type ImportResult,
  isMailSetUp,
} from "~/auth.server";
import { isMadeUp } from "~/mail/outbox";
import type { ImportChoices, OfferGroup } from "~/staff-list/choices";
import { makesAdmin, openDoubts } from "~/staff-list/outcome";
import type { DoubtfulColumn } from "~/staff-list/reading/doubts";
import { countOf } from "~/text";
import { printToStderr } from "./run";

/** A file's text must not be able to steer the terminal. */
export const stripControlCharacters = (text: string): string => text.replace(/\p{Cc}/gu, " ");

const VERBS: Record<OfferGroup, string> = {
  new: "create",
  left: "close",
  changed: "update",
  maybeChanged: "update",
  admin: "update",
  back: "reactivate",
  missing: "deactivate, as not in the file",
};

function describeRow({
  line,
  action,
  name,
  email,
  person,
  reason,
  question,
  offers,
}: Decision): string {
  if (action === "error") return `line ${line}: error: ${reason}`;
  const details = person ? [person.roles.join(" "), person.phone, person.accessEndsOn] : [];
  const extras = EXTRA_FIELDS.flatMap((field) => person?.[field] ?? []);
  const fields = [name, email, ...details, ...extras].map((field) => field ?? "-").join(" | ");
  if (action === "add") return `line ${line}: create: ${fields}`;
  const doubt = offers.find((offer) => offer.doubt)?.doubt;
  const standing = offers.length > 0 ? "already exists, and differs" : "already exists";
  return `line ${line}: skip: ${fields} (${question && !question.isAnswered ? "may have an account" : (reason ?? doubt ?? standing)})`;
}

function describeDoubt({ at, heading, holds }: DoubtfulColumn): string {
  const [field, column] = [holds.startsWith("dates") ? "left_on" : "status", heading || at + 1];
  const flag = `--column "${field}=${column}"${field === "status" ? " and --status" : ""}`;
  return `The column ${heading ? `"${heading}"` : column} holds ${holds}. If it says who has left, use ${flag}. If not, use --ignore-column "${column}".`;
}

/** What the page would ask about the file as a whole, each with the flag that answers it. */
export function questionsAboutFile(inspection: ImportInspection): string[] {
  const { layout, encodingSamples = {}, plan } = inspection;
  if (!plan)
    return Object.entries(encodingSamples).map(
      ([name, text]) => `--encoding ${name} reads: ${text}`,
    );
  const others = layout?.otherLists.map((name) => `"${name}"`).join(" and ");
  const aboutSheets = `There is also a list on ${others}. Say which to read, as in --sheet "${layout?.sheet}".`;
  return [...(others ? [aboutSheets] : []), ...openDoubts(inspection).map(describeDoubt)];
}

/** The flags that would settle what remains of a decision. */
function remedyFor(
  { line, email, sign, question, offers }: Decision,
  { update }: ImportChoices,
): string {
  const pass = line ? `--skip-row ${line}` : `--leave-alone ${email}`;
  const withUpdate = update ? "" : "--update with ";
  const { group, doubt } = offers.find(({ isTicked }) => !isTicked) ?? {};
  if (question && !question.isAnswered) {
    const which = question.candidates.length > 1 ? "=EMAIL" : "";
    return `Use ${withUpdate}--same-person ${line}${which}, --new-person ${line} or ${pass}.`;
  }
  if (sign) return `Use --status "${sign}=left" or --status "${sign}=active".`;
  if (group === "new") return `Use --new-person ${line}, or ${pass}.`;
  if (group === "back") return `Use ${withUpdate}--same-person ${line}, or ${pass}.`;
  if (group === "missing") return `Use --deactivate-missing, or ${pass}.`;
  if ((group === "left" || group === "changed") && !doubt) return `Use --update, or ${pass}.`;
  return `Settle it on the Import page, or use ${pass}.`;
}

export function printRemaining({ decisions }: ImportPlan, options: ImportChoices): void {
  for (const decision of decisions.filter(({ remaining }) => remaining.length > 0)) {
    const remedy = decision.needsAnswer ? [remedyFor(decision, options)] : [];
    printToStderr(stripControlCharacters([...decision.remaining, ...remedy].join(" ")));
  }
}

export function printPlan({ notes, decisions }: ImportPlan, isDryRun: boolean | undefined): void {
  const print = (text: string) => console.log(stripControlCharacters(text));
  for (const note of notes) printToStderr(stripControlCharacters(note));
  for (const decision of decisions)
    if (decision.line && (isDryRun || decision.action !== "add")) print(describeRow(decision));
  for (const decision of decisions) {
    const { name, email, offers, takesAddressFrom: holder } = decision;
    if (holder?.hasAccess) print(`close: ${holder.name} (${holder.email}): the address passes on`);
    for (const { group, details, isTicked } of offers)
      if (isTicked && group !== "new")
        print(`${VERBS[group]}: ${name} (${email}): ${details.join("; ")}`);
    if (makesAdmin(decision))
      printToStderr(stripControlCharacters(`${name} (${email}) will be an admin.`));
  }
}

/** Names each newcomer who gets no invitation, and returns what to say of the rest. */
export function reportInvitations({ counts, uninvited }: ImportResult): string {
  for (const { email, sentence } of uninvited) {
    const remedy = isMadeUp(email)
      ? ` For a link to hand over, run: gatehouse reset-link ${email}`
      : "";
    printToStderr(stripControlCharacters(sentence + remedy));
  }
  if (uninvited.length === counts.create) return "Nobody was invited.";
  if (!isMailSetUp())
    printToStderr("SMTP_URL is not set, so mail is saved as files and reaches nobody.");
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
