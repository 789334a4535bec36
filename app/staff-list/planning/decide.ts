// The importer's second stage: one decision for each row, and for each open account that has no row.

import { tidyEmail } from "~/text";
import type { Identifier, ImportChoices } from "../choices";
import type { StaffList } from "../reading/read-file";
import { applyAnswers, contestedAccounts, findKinds, isWaiting } from "./answers";
import { allKeys, indexBy, isAdmin, type StaffAccount, strongKeys } from "./compare";
import { type Decision, describeMatch, remark, signInStatus, withOffers } from "./decision";
import { type Identity, identify } from "./identify";
import {
  isChosen,
  type Offer,
  offerLeft,
  offerMissing,
  offerNew,
  offerUnsure,
  offerUpdate,
} from "./offers";

export interface PlanContext {
  accounts: StaffAccount[];
  choices: ImportChoices;
  today: string;
  /** The admin who is importing. No list closes their account. */
  actorId?: string;
}

/** What a row's decision needs to know about the other rows. */
interface Scene extends PlanContext {
  /** The accounts of current workers, and those that a waiting row may be about, each with that row's line. */
  claimed: Map<StaffAccount, number>;
  contested: Map<StaffAccount, number>;
  findAlike(keys: string[]): Identity[];
}

function decideLeaver(
  decision: Decision,
  { row, account, isAnswered }: Identity,
  scene: Scene,
): Decision {
  decision.reason =
    row.leaving ?? row.sign?.saying ?? `The last day was ${row.stated.accessEndsOn}`;
  if (!account?.hasAccess || scene.claimed.has(account)) return decision;
  const leaveOpen = (why: string) => remark(decision, "has left", why, signInStatus(true));
  const line = scene.contested.get(account);
  if (line && !isAnswered)
    return leaveOpen(`Line ${line} may be the same person, so that is asked first`);
  if (account.id !== scene.actorId)
    return withOffers(
      decision,
      [{ ...offerLeft(account, row), isAnswer: isAnswered }],
      true,
      scene.choices,
    );
  decision.needsAnswer = true;
  return leaveOpen("This is you, and only another admin can close your account");
}

function decideNewcomer(
  decision: Decision,
  person: Identity,
  { choices, findAlike }: Scene,
): Decision {
  const { row, holder, isAnswered } = person;
  if (holder && !isAnswered) {
    decision.needsAnswer = true;
    return remark(
      decision,
      "is not added",
      `The address belongs to ${holder.name}`,
      signInStatus(false),
    );
  }
  const twin = findAlike(strongKeys(row)).find((other) => other !== person);
  const doubt =
    row.sign?.saying ?? (twin && `Line ${twin.row.line} has the same staff number and name`);
  const offer = { ...offerNew(row, doubt), isAnswer: choices.answers?.[row.line] === "new" };
  withOffers(decision, [offer], false, choices);
  if (decision.action !== "add" || row.person) return decision;
  const offers = row.lacks ? decision.offers : [];
  return {
    ...decision,
    action: "error",
    reason: row.problems.join(". "),
    lacks: row.lacks,
    offers,
  };
}

function decideWorker(
  decision: Decision,
  person: Identity,
  account: StaffAccount,
  scene: Scene,
): Decision {
  const { row, isAnswered } = person;
  const { choices, today, actorId } = scene;
  const isAnswer = isAnswered || (choices.update && choices.answers?.[row.line] === "same");
  const offers: Offer[] = offerUpdate(account, row, today).map((offer) => ({ ...offer, isAnswer }));
  if (account.hasAccess || offers.some((offer) => isChosen(offer, choices)))
    offers.push(...offerUnsure(account, row));
  if (row.sign && account.hasAccess && account.id !== actorId) offers.push(offerLeft(account, row));
  return withOffers(decision, offers, account.hasAccess, choices);
}

function askAbout(decision: Decision, { row, candidates, isLeaver, obstacle }: Identity): Decision {
  const doubt = `May be ${candidates.map(describeMatch).join(", or ")}`;
  const status = isLeaver
    ? "If so, they can still sign in."
    : "If they are someone new, they cannot sign in.";
  decision.needsAnswer = true;
  decision.reason =
    [row.leaving ?? row.sign?.saying, obstacle].filter(Boolean).join(". ") || undefined;
  return remark(
    decision,
    `is on line ${row.line}`,
    [doubt, decision.reason].filter(Boolean).join(". "),
    status,
  );
}

function decideRow(person: Identity, kind: Identifier | undefined, scene: Scene): Decision {
  const { row, account, holder, candidates, isLeaver, isAnswered, repeats } = person;
  const { line, name, email, stated, sign } = row;
  const decision: Decision = {
    line,
    name,
    email,
    userId: account?.id,
    action: "none",
    needsAnswer: false,
    offers: [],
    person: row.person,
    sign: sign?.text,
    remaining: [],
  };
  // A row with no address is often a title or a total. The page leaves it out, and the command reports it.
  const isNobody = !email.includes("@") && !row.leaving && !account && candidates.length === 0;
  if (person.isLeftOut || (isNobody && (scene.choices.suggests || sign))) {
    const why = person.isLeftOut ? "The row is left out" : "The row has no email address";
    decision.reason = "left out";
    return remark(decision, `is on line ${line}`, why, account && signInStatus(account.hasAccess));
  }
  if (repeats && !isLeaver)
    return { ...decision, action: "error", reason: `The same email is on line ${repeats}` };
  if (row.faults.length > 0 && !sign) {
    const problems = account || candidates.length > 0 ? row.faults : row.problems;
    return { ...decision, action: "error", reason: problems.join(". "), lacks: row.lacks };
  }
  if (candidates.length > 0)
    decision.question = { candidates, stated, hasLeft: isLeaver, isAnswered, holder, kind };
  if (isWaiting(person)) return askAbout(decision, person);
  // Someone whose last day has passed is added with no access, so that an export comes back whole.
  const isToBeAdded = !row.leaving && !account && !holder && !repeats && candidates.length === 0;
  if (isLeaver && !isToBeAdded) return decideLeaver(decision, person, scene);
  if (isAnswered && holder && !scene.claimed.has(holder)) decision.takesAddressFrom = holder;
  return account
    ? decideWorker(decision, person, account, scene)
    : decideNewcomer(decision, person, scene);
}

function decideUnlisted(
  people: Identity[],
  rows: Decision[],
  list: StaffList,
  context: PlanContext,
): Decision[] {
  const { accounts, choices, actorId } = context;
  const settled = new Set(
    rows.flatMap(({ userId, takesAddressFrom }) => [userId, takesAddressFrom?.id]),
  );
  const findWaiting = indexBy(people.filter(isWaiting), ({ row, candidates }) =>
    allKeys(row).concat(candidates.map(({ account }) => account.id)),
  );
  const leftAlone = new Set(choices.leaveAlone?.map(tidyEmail));
  return accounts
    .filter(({ id, hasAccess }) => hasAccess && !settled.has(id))
    .map((account) => {
      const { id: userId, name, email } = account;
      const decision: Decision = {
        name,
        email,
        userId,
        action: "none",
        needsAnswer: false,
        offers: [],
        remaining: [],
      };
      const leaveAlone = (what: string, why: string) =>
        remark(decision, what, why, signInStatus(true));
      const [waiting] = findWaiting([userId, ...allKeys(account)]);
      if (waiting) {
        decision.reason = `may be on line ${waiting.row.line}`;
        return leaveAlone(decision.reason, "The account is left alone");
      }
      if (userId === actorId) return leaveAlone("is not in the file", "This is you");
      if (list.isOfLeavers || leftAlone.has(email))
        return leaveAlone("is not in the file", "The account is left alone");
      decision.reason = list.elsewhere(account)?.saying;
      withOffers(decision, [offerMissing(account, decision.reason)], true, choices);
      // A list of newcomers need not name everyone, and an owner is seldom on the payroll.
      if (!decision.reason && (isAdmin(account) || !choices.update)) decision.needsAnswer = false;
      return decision;
    });
}

export function decide(list: StaffList, context: PlanContext): Decision[] {
  const { accounts, choices, today, actorId } = context;
  const people = identify(list.rows, accounts, choices, today);
  const kinds = findKinds(people);
  applyAnswers(people, kinds, choices, actorId);
  const current = people.filter(({ isLeaver, repeats }) => !isLeaver && !repeats);
  const numbered = current.filter(
    ({ row, isLeftOut, account }) => row.stated.staffNumber && (account || !isLeftOut),
  );
  const scene: Scene = {
    ...context,
    claimed: new Map(current.flatMap(({ account, row }) => (account ? [[account, row.line]] : []))),
    contested: contestedAccounts(people),
    findAlike: indexBy(numbered, ({ row }) => strongKeys(row)),
  };
  const rows = people.map((person) => decideRow(person, kinds.get(person), scene));
  return rows.concat(decideUnlisted(people, rows, list, context));
}
