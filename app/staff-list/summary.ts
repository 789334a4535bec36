// A plan may have thousands of rows. The page gets the counts, and the first rows of each kind.

import { listOf } from "~/text";
import { IDENTIFIERS, type Identifier, OFFER_GROUPS, type OfferGroup } from "./choices";
import { closedBy, makesAdmin } from "./outcome";
import type { Decision, ImportPlan } from "./planning/decision";
import type { Offer } from "./planning/offers";

export const MAX_SHOWN = 100;
const MAX_NAMED = 5;

export interface Shown<Item> {
  items: Item[];
  total: number;
}

export type ShownOffer = Offer & Pick<Decision, "line" | "name" | "email">;

export interface ShownGroup extends Shown<ShownOffer> {
  group: OfferGroup;
  /** How many of the offers that are not shown are ticked. */
  tickedUnseen: number;
}

interface Names {
  count: number;
  names: string;
}

export interface Summary extends Pick<ImportPlan, "counts" | "notes" | "closesMany" | "digest"> {
  added: Names;
  closed: Names;
  changed: Names;
  /** Those who will be made admins, and those who will be if they are ticked or answered for. */
  admins: { sure: Names; possible: Names };
  questions: Shown<Decision> & { open: number; kinds: [Identifier, number][] };
  groups: ShownGroup[];
  rowCount: number;
  withoutEmail: number;
  /** Empty where answers would mend every row, as nothing is then wrong with the file. */
  errors: Shown<Decision>;
  /** How many rows wait for an answer about each. */
  lacking: Record<NonNullable<Decision["lacks"]>, number>;
  /** Rows that have left and have no access to end. */
  leavers: Shown<Decision>;
  /** Differences that no tick would mend. */
  remarks: Shown<string>;
  unchanged: number;
}

export const first = <Item>(items: Item[]): Shown<Item> => ({
  items: items.slice(0, MAX_SHOWN),
  total: items.length,
});

const namesOf = (names: string[], most = MAX_NAMED): Names => ({
  count: names.length,
  names: listOf(names, most),
});

function groupOf(group: OfferGroup, decisions: Decision[]): ShownGroup {
  const offers = decisions.flatMap((decision) =>
    decision.offers.flatMap((offer) =>
      offer.group === group && !offer.isAnswer ? { decision, offer } : [],
    ),
  );
  // Those that need a decision come first, so that they are among the ones shown.
  const standsOut = ({ offer, decision }: (typeof offers)[number]) =>
    Number(Boolean(offer.needsOwnTick || offer.doubt || decision.person?.roles.includes("admin")));
  const { items, total } = first(offers.sort((a, b) => standsOut(b) - standsOut(a)));
  return {
    group,
    total,
    items: items.map(({ offer, decision: { line, name, email } }) => ({
      ...offer,
      line,
      name,
      email,
    })),
    tickedUnseen: offers.slice(MAX_SHOWN).filter(({ offer }) => offer.isTicked).length,
  };
}

function questionsOf(decisions: Decision[]): Summary["questions"] {
  const asked = decisions.filter(({ question }) => question);
  // Those that must be answered one by one come first.
  asked.sort((a, b) => Number(!!a.question?.kind) - Number(!!b.question?.kind));
  const kinds = (Object.keys(IDENTIFIERS) as Identifier[]).map((kind): [Identifier, number] => [
    kind,
    asked.filter(({ question }) => question?.kind === kind).length,
  ]);
  const open = asked.filter(({ question }) => !question?.isAnswered).length;
  return { ...first(asked), open, kinds: kinds.filter(([, count]) => count > 1) };
}

export function summarize({ decisions, counts, notes, closesMany, digest }: ImportPlan): Summary {
  const doing = (wanted: Decision["action"]) => decisions.filter(({ action }) => action === wanted);
  const named = (people: Decision[]) => namesOf(people.map(({ name }) => name));
  const admins = (people: Decision[]) =>
    namesOf(
      people.map(({ name, email }) => `${name} (${email})`),
      MAX_SHOWN,
    );
  const mayBeAdmin = (each: Decision) =>
    makesAdmin(each) || (each.needsAnswer && !each.userId && each.person?.roles.includes("admin"));
  const untouched = doing("none").filter(
    ({ offers, question }) => offers.length === 0 && !question,
  );
  const quiet = untouched.filter(({ remaining }) => remaining.length === 0);
  const lacking = (what: Decision["lacks"]) =>
    doing("error").filter(({ lacks }) => lacks === what).length;
  return {
    counts,
    notes,
    closesMany,
    digest,
    added: named(
      decisions.filter(({ offers }) =>
        offers.some(({ group, isTicked }) => group === "new" && isTicked),
      ),
    ),
    closed: namesOf([...closedBy(decisions).values()]),
    changed: named(doing("change")),
    admins: {
      sure: admins(decisions.filter(makesAdmin)),
      possible: admins(decisions.filter(mayBeAdmin)),
    },
    questions: questionsOf(decisions),
    groups: OFFER_GROUPS.map((group) => groupOf(group, decisions)).filter(({ total }) => total > 0),
    rowCount: counts.create + counts.skip + counts.error,
    withoutEmail: untouched.filter(
      ({ reason, email }) => reason === "left out" && !email.includes("@"),
    ).length,
    errors: first(lacking(undefined) > 0 ? doing("error") : []),
    lacking: { role: lacking("role"), status: lacking("status") },
    leavers: first(quiet.filter(({ reason }) => reason)),
    // An account that a question is about is shown in that question.
    remarks: first(
      untouched.flatMap(({ line, reason, remaining }) => (line || !reason ? remaining : [])),
    ),
    unchanged: quiet.filter(({ reason }) => !reason).length,
  };
}
