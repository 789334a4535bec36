// A plan may have thousands of rows. The page gets the counts, and the first rows of each kind.

import { describeRoles } from "~/auth/roles";
import {
  type ImportPlan,
  type ImportQuestion,
  type ImportRow,
  isMailSetUp,
  type Offer,
} from "~/auth.server";
import { hasAccess } from "~/platform/access";
import { groupWithPauses } from "~/platform/pause";
import { OFFER_GROUPS } from "~/staff-list/choices";
import { countOf, countPeople } from "~/text";

const MAX_SHOWN = 100;

export interface Shown<Item> {
  items: Item[];
  total: number;
}

export interface ShownOffer extends Offer {
  /** It is not shown, and is counted for this many that are ticked and cleared together. */
  standsFor?: number;
}

type Side = Pick<ImportQuestion, "name" | "email" | "staffNumber" | "phone">;

export interface ShownQuestion extends Omit<ImportQuestion, "candidates"> {
  accounts: (Side & { roles: string; hasAccess: boolean; agrees: string[] })[];
}

export interface Summary
  extends Pick<ImportPlan, "counts" | "notes" | "closesMany" | "closed" | "changed"> {
  questions: Shown<ShownQuestion>;
  /** The answers to the questions that are shown, then each group's offers. */
  offers: ShownOffer[];
  rowCount: number;
  withoutEmail: number;
  /** Empty where answers would mend every row, as nothing is then wrong with the file. */
  errors: Shown<Pick<ImportRow, "line" | "name" | "email" | "problems">>;
  /** How many rows wait for an answer about each. */
  waiting: Record<NonNullable<ImportRow["needs"]>, number>;
  /** Rows that have left and have no access to end. */
  leavers: Shown<Pick<ImportRow, "line" | "name" | "leaving">>;
  /** Differences that no tick would mend. */
  remarks: Shown<string>;
  unchanged: number;
}

const first = <Item>(items: Item[]): Shown<Item> => ({
  items: items.slice(0, MAX_SHOWN),
  total: items.length,
});

/** Those that need a decision come first, so that they are among the ones shown. */
async function abridge(offers: Offer[] = []): Promise<ShownOffer[]> {
  const needsDecision = (offer: Offer) =>
    Number(Boolean(offer.needsOwnTick || offer.doubt || offer.marking || offer.makesAdmin));
  const sorted = offers.toSorted((a, b) => needsDecision(b) - needsDecision(a));
  const unseen = await groupWithPauses(sorted.slice(MAX_SHOWN), (offer) => [
    String([offer.isTickedAtFirst, offer.needsOwnTick, offer.closes, offer.makesAdmin]),
  ]);
  const standIns = [...unseen.values()].flatMap((alike) =>
    alike[0] ? { ...alike[0], standsFor: alike.length } : [],
  );
  return [...sorted.slice(0, MAX_SHOWN), ...standIns];
}

function showQuestion({ candidates, ...question }: ImportQuestion): ShownQuestion {
  const accounts = candidates.map(({ person, agrees }) => {
    const { name, email, staffNumber, phone, roles } = person;
    const standing = { roles: describeRoles(roles), hasAccess: hasAccess(person) };
    return { name, email, staffNumber, phone, ...standing, agrees };
  });
  return { ...question, accounts };
}

export async function summarize(plan: ImportPlan): Promise<Summary> {
  const { rows, offers, remaining, counts, notes, closesMany, closed, changed } = plan;
  const questions = first(plan.questions);
  const linesOf = (all: ImportQuestion[]) => new Set<unknown>(all.map(({ line }) => line));
  const [asked, shown] = [linesOf(plan.questions), linesOf(questions.items)];
  const answers = offers.filter(({ line }) => shown.has(line));
  const groups = await groupWithPauses(offers, ({ line, group }) =>
    asked.has(line) ? [] : [group],
  );
  const others: ShownOffer[] = [];
  for (const group of OFFER_GROUPS) others.push(...(await abridge(groups.get(group))));
  const askedAbout = new Set(answers.flatMap(({ userId }) => userId ?? []));
  const remarks = remaining.filter(
    ({ group, line, userId = "" }) => !group && !asked.has(line) && !askedAbout.has(userId),
  );
  const namedLines = new Set([...offers, ...remaining].map(({ line }) => line));
  const quiet = rows.filter(({ result, line }) => result === "skip" && !namedLines.has(line));
  const leavers = quiet.flatMap(({ line, name, sign, leaving = sign?.saying }) =>
    leaving ? { line, name, leaving } : [],
  );
  const errors = rows.filter(({ result }) => result === "error");
  const waitingFor = (answer: ImportRow["needs"]) =>
    errors.filter(({ needs }) => needs === answer).length;
  return {
    counts,
    notes,
    closesMany,
    closed,
    changed,
    questions: { ...questions, items: questions.items.map(showQuestion) },
    offers: [...answers, ...others],
    rowCount: rows.length,
    withoutEmail: rows.filter(({ isLeftOut, email }) => isLeftOut && !email.includes("@")).length,
    errors: first(
      waitingFor(undefined) > 0
        ? errors.map(({ line, name, email, problems }) => ({ line, name, email, problems }))
        : [],
    ),
    waiting: { role: waitingFor("role"), status: waitingFor("status") },
    leavers: first(leavers),
    remarks: first(remarks.map(({ description }) => description)),
    unchanged: quiet.length - leavers.length,
  };
}

export function describeOutcome({ counts, closed, changed, unchanged, leavers }: Summary): string {
  const sentences = [
    `Imported ${countPeople(counts.create)}.`,
    closed > 0 && `Closed ${countOf(closed, "account")}.`,
    changed > 0 && `Changed ${countOf(changed, "account")}.`,
    unchanged > 0 && `Skipped ${unchanged} who already had an account.`,
    leavers.total > 0 && `Skipped ${leavers.total} who had left.`,
    counts.create > 0 &&
      !isMailSetUp() &&
      "To get links to hand over, tick them below and choose Invite.",
  ];
  return sentences.filter(Boolean).join(" ");
}

function firstAndRest(texts: string[]): string[] {
  const { items, total } = first(texts);
  return total > items.length
    ? [...items, `and ${countOf(total - items.length, "more", "more")}`]
    : items;
}

/** What an import has left undone. Those who may have left come first, so that they are shown. */
export function listRemaining({ remaining, uninvited }: ImportPlan, invites: boolean): string[] {
  const unmailed = uninvited.map(
    ({ name, email, why }) => `${name} (${email}) was not invited: ${why}.`,
  );
  const isOnlyAbsent = ({ line, doubt }: (typeof remaining)[number]) => !line && !doubt;
  const differences = remaining
    .filter((each) => !isOnlyAbsent(each))
    .sort((a, b) => Number(b.group === "left") - Number(a.group === "left"))
    .map(({ description }) => description);
  const absent = remaining.filter(isOnlyAbsent).map(({ name }) => name);
  const points = firstAndRest([...differences, ...(invites ? unmailed : [])]);
  return absent.length > 0
    ? [...points, `Not in the file: ${firstAndRest(absent).join(", ")}. They can still sign in.`]
    : points;
}
