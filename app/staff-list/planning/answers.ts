// Applies the admin's answers to "who is this row?". An account goes to one row, and so does an address.

import type { Identifier, ImportChoices } from "../choices";
import { indexBy, isAdmin, type Match, type StaffAccount, spellingsOf } from "./compare";
import type { Identity } from "./identify";

export const isWaiting = ({ candidates, isAnswered }: Identity): boolean =>
  candidates.length > 0 && !isAnswered;

/** For each account that a waiting row of a current worker may be about, that row's line. */
export function contestedAccounts(people: Identity[]): Map<StaffAccount, number> {
  const waiting = people.filter((person) => isWaiting(person) && !person.isLeaver);
  return new Map(
    waiting.flatMap(({ row, candidates }) => candidates.map(({ account }) => [account, row.line])),
  );
}

/** The account that a row is closest to, if no other is as close. */
function closestMatch({ candidates: [best, next] }: Identity): Match | undefined {
  return best && best.agrees.length > (next?.agrees.length ?? 0) ? best : undefined;
}

/** The questions that can be answered together, each with the one detail in which it differs from its account. */
export function findKinds(people: Identity[]): Map<Identity, Identifier> {
  const rowsAbout = new Map<StaffAccount | undefined, number>();
  for (const person of people) {
    const account = person.account ?? closestMatch(person)?.account;
    rowsAbout.set(account, (rowsAbout.get(account) ?? 0) + 1);
  }
  const findLeavers = indexBy(
    people.filter(({ isLeaver }) => isLeaver),
    ({ row }) => spellingsOf(row).email,
  );
  const kinds = new Map<Identity, Identifier>();
  for (const person of people) {
    const { account, differs: [kind, another] = [] } = closestMatch(person) ?? {};
    if (!account?.hasAccess || isAdmin(account) || !kind || another) continue;
    const { row, isLeaver, holder = account } = person;
    const mayBeLeaver = isLeaver || row.sign || findLeavers(spellingsOf(row).email).length > 0;
    if (!mayBeLeaver && holder === account && rowsAbout.get(account) === 1) kinds.set(person, kind);
  }
  return kinds;
}

function answerOf(
  person: Identity,
  kind: Identifier | undefined,
  { update, answers = {}, sameDespite = [] }: ImportChoices,
): StaffAccount | "new" | undefined {
  const { row, candidates, holder, isLeaver } = person;
  const answer = answers[row.line];
  // Without `update` no account may change, so none can give up its address.
  if (answer === "new") return update || !holder || isLeaver ? "new" : undefined;
  if (!update) return undefined;
  if (!answer) return kind && sameDespite.includes(kind) ? candidates[0]?.account : undefined;
  if (answer === "same") return candidates.length === 1 ? candidates[0]?.account : undefined;
  return candidates.find(({ account }) => account.email === answer)?.account;
}

/** Takes back each answer that needs an address which its holder keeps. */
function refuseHeldAddresses(
  people: Identity[],
  owners: Map<StaffAccount, Identity>,
  actorId?: string,
): void {
  const contested = contestedAccounts(people);
  const takers = new Map<StaffAccount, Identity>();
  for (const person of people) {
    const { isAnswered, isLeaver, holder, account } = person;
    if (isAnswered && !isLeaver && holder && holder !== account) takers.set(holder, person);
  }
  function whyHeld(holder: StaffAccount): string | undefined {
    const owner = owners.get(holder);
    if (owner?.isAnswered && !owner.isLeaver && owner.row.stated.email) return undefined;
    if (holder.id === actorId) return "The address is yours";
    if (owner && !owner.isLeaver)
      return `The address belongs to ${holder.name}, on line ${owner.row.line}`;
    const line = contested.get(holder);
    return line
      ? `The address belongs to ${holder.name}. First say who is on line ${line}`
      : undefined;
  }
  // An account whose own move is refused keeps its address too, so it joins this queue.
  const queue = [...takers.keys()];
  for (const holder of queue) {
    const [taker, obstacle] = [takers.get(holder), whyHeld(holder)];
    if (!taker?.isAnswered || !obstacle) continue;
    if (taker.account) queue.push(taker.account);
    Object.assign(taker, { obstacle, isAnswered: false, account: undefined });
  }
}

export function applyAnswers(
  people: Identity[],
  kinds: Map<Identity, Identifier>,
  choices: ImportChoices,
  actorId?: string,
): void {
  const owners = new Map<StaffAccount, Identity>();
  for (const person of people)
    if (person.account && !person.isLeaver) owners.set(person.account, person);
  const asked = people.filter(
    (each) => isWaiting(each) && !each.isLeftOut && (each.isLeaver || !each.repeats),
  );
  for (const person of asked.sort((a, b) => Number(a.isLeaver) - Number(b.isLeaver))) {
    const answer = answerOf(person, kinds.get(person), choices);
    const owner = typeof answer === "object" ? owners.get(answer) : undefined;
    if (owner && !owner.isLeaver) person.obstacle = `Line ${owner.row.line} is that person`;
    else if (answer) person.isAnswered = true;
    if (!person.isAnswered || typeof answer !== "object") continue;
    person.account = answer;
    owners.set(answer, person);
  }
  refuseHeldAddresses(people, owners, actorId);
}
