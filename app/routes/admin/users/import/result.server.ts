// What the page after an import says.

import { type Decision, type ImportResult, isMailSetUp } from "~/auth.server";
import { first, MAX_SHOWN, type Summary } from "~/staff-list/summary";
import { countOf, countPeople, listOf } from "~/text";

export function describeOutcome({ counts, closed, changed, unchanged, leavers }: Summary): string {
  const sentences = [
    `Imported ${countPeople(counts.create)}.`,
    closed.count > 0 && `Closed ${countOf(closed.count, "account")}.`,
    changed.count > 0 && `Changed ${countOf(changed.count, "account")}.`,
    unchanged > 0 && `Skipped ${unchanged} who already had an account.`,
    leavers.total > 0 && `Skipped ${leavers.total} who had left.`,
    counts.create > 0 &&
      !isMailSetUp() &&
      "To get links to hand over, tick them below and choose Invite.",
  ];
  return sentences.filter(Boolean).join(" ");
}

/** What an import has left undone. Those who may have left come first, so that they are shown. */
export function listRemaining({ decisions, uninvited }: ImportResult): string[] {
  const undone = decisions.filter(({ remaining }) => remaining.length > 0);
  const isOnlyAbsent = ({ line, reason }: Decision) => !line && !reason;
  const mayHaveLeft = ({ offers }: Decision) =>
    Number(offers.some(({ group }) => group === "left"));
  const { items, total } = first([
    ...undone
      .filter((each) => !isOnlyAbsent(each))
      .sort((a, b) => mayHaveLeft(b) - mayHaveLeft(a))
      .flatMap(({ remaining }) => remaining),
    ...uninvited.map(({ sentence }) => sentence),
  ]);
  const absent = undone.filter(isOnlyAbsent).map(({ name }) => name);
  return [
    ...items,
    total > items.length && `And ${countOf(total - items.length, "more", "more")}.`,
    absent.length > 0 && `Not in the file: ${listOf(absent, MAX_SHOWN)}. They can still sign in.`,
  ].filter((point) => point !== false);
}
