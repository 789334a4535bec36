// A row that may be an account's is a question, and each answer to it is an offer.

import { hasAccess } from "~/platform/access";
import type { Match } from "./identify";
import { wordsOf } from "./names";
import { type Finding, isAdmin, type Offer, offerNew, offerSame, type Placed } from "./offers";
import { isGone, type ReadRow } from "./row";

export interface Question extends Finding {
  line: number;
  staffNumber?: string;
  phone?: string;
  hasLeft: boolean;
  candidates: Match[];
}

export const isQuestion = (finding: Finding): finding is Question => "candidates" in finding;

/** An answer to a question starts unticked, and ticking a whole group does not choose it. */
const UNTICKED = { isTickedAtFirst: false, needsOwnTick: true, isUnlisted: false };
const WORDS = { staffNumber: "staff number", email: "address", name: "name" };

export const describeAgreement = ({ agrees }: Pick<Match, "agrees">): string =>
  agrees.map((each) => WORDS[each]).join(" and ");

/** The last digits of a phone number are the same with or without its country and area. */
const phoneKey = (phone = "") => /\d{7}$/.exec(phone.replace(/\D/g, ""))?.[0];

/** In "MARTIN Léa" the first word is a surname. */
const firstNameOf = (name: string) =>
  /^\p{Lu}{2,} [^,]*\p{Ll}[^,]*$/u.test(name) ? undefined : wordsOf(name)[0];

/**
 * Released scripts rely on two guesses, which are made only where nobody can be asked: that a new
 * surname at a known address is a marriage, and that a namesake at a new address is someone new.
 */
function guessFor(row: ReadRow, { person, agrees }: Match): "same" | "new" | undefined {
  const firstName = firstNameOf(row.name);
  const isSameFirstName = firstName !== undefined && firstName === firstNameOf(person.name);
  const [listed, known] = [phoneKey(row.stated?.phone), phoneKey(person.phone)];
  if (!agrees.includes("email")) {
    const hasMore = agrees.includes("staffNumber") || (listed && listed === known);
    return isSameFirstName && hasMore ? undefined : "new";
  }
  const isDenied = (listed && known && listed !== known) || (row.staffNumber && person.staffNumber);
  return isSameFirstName && !isDenied && hasAccess(person) && !isAdmin(person) ? "same" : undefined;
}

export function ask(placed: Placed, candidates: Match[], obstacles: string[]): Finding[] {
  const { row, holder, isHeld } = placed;
  const { line, name, email, staffNumber, stated, sign } = row;
  const hasLeft = isGone(row);
  const guesses = candidates.map((match) => (hasLeft ? undefined : guessFor(row, match)));
  const describe = (each: Match) =>
    `${each.person.name} (${each.person.email}), with the same ${describeAgreement(each)}`;
  const doubt = `May be ${candidates.map(describe).join(", or ")}`;
  const asAnswer = (offer: Offer, answeredBy: string[], isLikely: boolean) =>
    Object.assign(offer, UNTICKED, { answeredBy, isLikely });
  const answers = candidates.map(({ person }) => {
    const answeredBy = candidates.length > 1 ? [person.email] : [person.email, "same"];
    return asAnswer(offerSame(person, placed), answeredBy, guesses.join() === "same" && !sign);
  });
  if (!hasLeft && !isHeld && stated?.email) {
    const isLikely = !holder && guesses.every((guess) => guess === "new");
    answers.push(asAnswer(offerNew(row, holder, doubt), ["new"], isLikely));
  }
  const details = [row.leaving ?? sign?.saying ?? [], obstacles].flat();
  const person = { line, name, email, staffNumber, phone: stated?.phone };
  const question: Question = { ...person, hasLeft, doubt, details, candidates };
  return [question, ...answers];
}
