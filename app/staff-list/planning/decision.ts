// A decision is all that an import does about one person, and all that it leaves undone.

import type { InviteUserDTO } from "~/auth/accounts/add";
import { IDENTIFIERS, type Identifier, type ImportChoices, type OfferGroup } from "../choices";
import type { ListedPerson } from "../reading/row";
import type { Match, StaffAccount } from "./compare";
import { isChosen, type Offer } from "./offers";

/** Asks whether a row is about one of these accounts. */
interface IdentityQuestion {
  candidates: Match[];
  stated: ListedPerson["stated"];
  hasLeft: boolean;
  isAnswered?: boolean;
  /** The account that has the row's address, and gives it up unless it is theirs. */
  holder?: StaffAccount;
  /** The one detail that differs, if the question can be answered along with others of its kind. */
  kind?: Identifier;
}

export interface Decision {
  /** Someone who is not in the file has no line. */
  line?: number;
  name: string;
  email: string;
  userId?: string;
  action: "add" | "change" | "close" | "none" | "error";
  /** Why, where the offers do not say. */
  reason?: string;
  /** The file and the accounts will still differ in a way that only an admin can settle. */
  needsAnswer: boolean;
  question?: IdentityQuestion;
  offers: Offer[];
  /** The account that the row would make. */
  person?: InviteUserDTO;
  /** The account that is closed, if it is still open, and gives its address to this person. */
  takesAddressFrom?: StaffAccount;
  /** The text that suggests that the person has left. The admin's answer goes under it, in `statuses`. */
  sign?: string;
  lacks?: ListedPerson["lacks"];
  /** Each way in which the file and the accounts will still differ, in whole sentences. */
  remaining: string[];
}

export interface ImportPlan {
  /** One for each row, and then one for each open account that has no row. */
  decisions: Decision[];
  /** How many rows make an account, make none, and must be fixed. */
  counts: { create: number; skip: number; error: number };
  /** How many accounts it closes, and how many it changes in any other way. */
  closed: number;
  changed: number;
  /** How many accounts it closes, if that is so many that it needs `allowMany`. */
  closesMany?: number;
  notes: string[];
  /** Shows whether the plan is still the one that was previewed. Ticks, answers and roles other than Admin do not change it. */
  digest: string;
}

const WHAT_DIFFERS: Record<OfferGroup, string> = {
  new: "is not added",
  left: "has left, and still has access",
  changed: "differs from the file",
  maybeChanged: "may have changed",
  admin: "would gain or lose Admin",
  back: "is back in the file with a closed account",
  missing: "has access and is not in the file",
};

export function describeMatch({ account, agrees }: Match): string {
  const details = agrees.map((each) => (each === "phone" ? each : IDENTIFIERS[each]));
  return `${account.name} (${account.email}), with the same ${details.join(" and ")}`;
}

export const signInStatus = (hasAccess: boolean): string =>
  hasAccess ? "They can still sign in." : "They cannot sign in.";

/** Adds a sentence about this person to what remains. */
export function remark(decision: Decision, what: string, why: string, status = ""): Decision {
  const { name, email } = decision;
  const who = [name, email && `(${email})`].filter(Boolean).join(" ") || "A row with no name";
  decision.remaining.push(`${who} ${what}: ${why}. ${status}`.trim());
  return decision;
}

/** Settles the offers' ticks. The action follows from those that are ticked, and the others remain. */
export function withOffers(
  decision: Decision,
  offers: Offer[],
  hadAccess: boolean,
  choices: ImportChoices,
): Decision {
  for (const offer of offers) offer.isTicked = isChosen(offer, choices);
  const isTicked = (...groups: OfferGroup[]) =>
    offers.some((each) => each.isTicked && groups.includes(each.group));
  decision.offers = offers;
  if (isTicked("left", "missing")) return Object.assign(decision, { action: "close" });
  if (offers.some((offer) => offer.isTicked)) decision.action = isTicked("new") ? "add" : "change";
  for (const { group, doubt, details } of offers.filter((offer) => !offer.isTicked)) {
    const what =
      group === "left" && doubt ? "may have left, and still has access" : WHAT_DIFFERS[group];
    const why = [doubt, details.join("; ")].filter(Boolean).join(". ");
    remark(decision, what, why, signInStatus(hadAccess || isTicked("back")));
    decision.needsAnswer = true;
  }
  return decision;
}
