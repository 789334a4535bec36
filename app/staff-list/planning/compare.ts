// How two people are compared: by staff number, address and name. A blank neither agrees nor differs.

import type { PersonDetails } from "~/auth/person";
import { isPassedOn } from "~/auth/shown-email";
import { numberKey } from "~/text";
import { IDENTIFIERS, type Identifier } from "../choices";
import { nameKeys } from "../reading/names";
import type { ListedPerson } from "../reading/row";

/** An account, with the fields that a staff list can state. */
export interface StaffAccount extends PersonDetails {
  id: string;
  isActive: boolean;
  hasAccess: boolean;
}

export interface Match {
  account: StaffAccount;
  agrees: (Identifier | "phone")[];
  differs: Identifier[];
}

type Person = ListedPerson | StaffAccount;

/** The spellings by which each detail is compared. Their prefixes let one index hold them all. */
type Spellings = Record<Identifier | "phone", string[]>;

/** How many people with one name or number are compared with a row. More would slow a large file. */
const MAX_ALIKE = 3;

const known = new WeakMap<Person, Spellings>();

export function spellingsOf(person: Person): Spellings {
  const earlier = known.get(person);
  if (earlier) return earlier;
  const { staffNumber, phone = "" } = "stated" in person ? person.stated : person;
  // A spreadsheet may write the number 123 as 123.0.
  const number = numberKey(staffNumber?.replace(/^(\d+)[.,]0+$/, "$1"));
  // The last digits of a phone number are the same with or without its country's code.
  const digits = phone.replace(/\D/g, "").slice(-8);
  const spellings = {
    staffNumber: number ? [`#${number}`] : [],
    email: person.email.includes("@") && !isPassedOn(person.email) ? [`@${person.email}`] : [],
    name: nameKeys(person.name),
    phone: digits.length >= 7 ? [`☎${digits}`] : [],
  };
  known.set(person, spellings);
  return spellings;
}

/** Two people who agree in two ways share one of these keys: the address, or the number with the name. */
export function strongKeys(person: Person): string[] {
  const { staffNumber, email, name } = spellingsOf(person);
  return email.concat(staffNumber.flatMap((number) => name.map((each) => `${number} ${each}`)));
}

/** Two people who have anything in common share one of these keys. The closest matches come first. */
export function allKeys(person: Person): string[] {
  const { staffNumber, name } = spellingsOf(person);
  return strongKeys(person).concat(staffNumber, name);
}

/** Returns a function that finds the items which have any of the keys given. */
export function indexBy<Item>(
  items: Item[],
  keysOf: (item: Item) => string[],
): (keys: string[]) => Item[] {
  const index = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const alike = index.get(key);
      if (!alike) index.set(key, [item]);
      else if (alike.length < MAX_ALIKE && alike.at(-1) !== item) alike.push(item);
    }
  }
  return (keys) => [...new Set(keys.flatMap((key) => index.get(key) ?? []))];
}

export function compare(row: ListedPerson, account: StaffAccount): Match {
  const [listed, stored] = [spellingsOf(row), spellingsOf(account)];
  const match: Match = { account, agrees: [], differs: [] };
  for (const each of Object.keys(IDENTIFIERS) as Identifier[]) {
    if (listed[each].some((spelling) => stored[each].includes(spelling))) match.agrees.push(each);
    else if (listed[each].length > 0 && stored[each].length > 0) match.differs.push(each);
  }
  return match;
}

export const isAdmin = ({ roles }: Pick<StaffAccount, "roles">): boolean => roles.includes("admin");
