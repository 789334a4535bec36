// Decides whose account each row is about. A staff number, an address or a name may each pass to
// someone else, so it takes two of them to be sure.

import type { User } from "~/auth/users/model";
import { hasAccess } from "~/platform/access";
import { groupWithPauses, mapWithPauses } from "~/platform/pause";
import { numberKey } from "~/text";
import { nameKeys } from "./names";
import { isGone, type ReadRow } from "./row";

const IDENTIFIERS = ["staffNumber", "email", "name"] as const;
/** How many accounts with one name or number a row is compared with. More would slow a large file. */
const MAX_ALIKE = 3;

type Identifier = (typeof IDENTIFIERS)[number];
type Named = Pick<User, Identifier>;

export interface Match<Person = User> {
  person: Person;
  agrees: Identifier[];
}

export interface Identity {
  row: ReadRow;
  /** The account that is surely this person's. */
  account?: User;
  /** If no account is surely theirs, those that may be, the likeliest first. */
  candidates: Match[];
  /** The account that has the row's email address. It may be someone else's. */
  holder?: User;
}

type Keys = Record<Identifier, string[]>;

const known = new WeakMap<Named, Keys>();

/** The spellings by which a person's number, address and name are compared. A blank has none. */
function keysOf(person: Named): Keys {
  const earlier = known.get(person);
  if (earlier) return earlier;
  const number = numberKey(person.staffNumber);
  const keys = {
    staffNumber: number ? [`#${number}`] : [],
    email: person.email ? [`@${person.email}`] : [],
    name: nameKeys(person.name),
  };
  known.set(person, keys);
  return keys;
}

/** The keys that find anyone who agrees in two ways: that takes the address, or else the number and the name. */
const keysForSure = ({ staffNumber: [number], email, name }: Keys) =>
  number ? email.concat(name.map((each) => `${number} ${each}`)) : email;

const keysForMaybe = (keys: Keys) => keys.staffNumber.concat(keysForSure(keys), keys.name);

/** Makes a function that finds which of these people agree with someone, the closest first. */
export async function matcherOf<Person extends Named>(
  people: Person[],
  searchKeys: (keys: Keys) => string[] = keysForMaybe,
): Promise<(someone: Named) => Match<Person>[]> {
  const index = await groupWithPauses(people, (person) => searchKeys(keysOf(person)));
  return (someone) => {
    if (index.size === 0) return [];
    const [own, matches] = [keysOf(someone), [] as Match<Person>[]];
    for (const key of searchKeys(own)) {
      for (const person of index.get(key)?.slice(0, MAX_ALIKE) ?? []) {
        if (matches.some((match) => match.person === person)) continue;
        const keys = keysOf(person);
        const agrees = IDENTIFIERS.filter((each) =>
          own[each].some((key) => keys[each].includes(key)),
        );
        matches.push({ person, agrees });
      }
    }
    return matches.sort((a, b) => b.agrees.length - a.agrees.length);
  };
}

/** The accounts that surely belong to someone who still works here. */
export const stayingIn = (people: Identity[]): Set<User> =>
  new Set(people.flatMap(({ row, account }) => (!isGone(row) && account) || []));

async function findAccounts(people: Identity[], users: User[]): Promise<void> {
  const matches = await matcherOf(people.length > 0 ? users : [], keysForSure);
  await mapWithPauses(people, (identity) => {
    const [best, next] = matches(identity.row);
    if (best && best.agrees.length > (next?.agrees.length ?? 1)) identity.account = best.person;
  });
}

async function findCandidates(people: Identity[], users: User[]): Promise<void> {
  const openFirst = [...users.filter(hasAccess), ...users.filter((user) => !hasAccess(user))];
  const matches = await matcherOf(people.length > 0 ? openFirst : []);
  await mapWithPauses(people, (identity) => identity.candidates.push(...matches(identity.row)));
}

export async function identify(rows: ReadRow[], users: User[]): Promise<Identity[]> {
  const holders = new Map(users.map((user) => [user.email, user]));
  const anyHasNumber = users.some(({ staffNumber }) => staffNumber);
  const people = rows.map((row): Identity => {
    const holder = holders.get(row.email);
    // Most rows are exactly as they were last month, and need no search.
    const isOwnNumber = row.staffNumber === holder?.staffNumber || !anyHasNumber;
    const isSame = row.name === holder?.name && isOwnNumber;
    return { row, holder, account: isSame ? holder : undefined, candidates: [] };
  });
  const unsure = () => people.filter(({ account }) => !account);
  await findAccounts(unsure(), users);

  // An account that has its own row is nobody else's. But payroll blanks a leaver's address, and may
  // keep their earlier row, so a row with no address could be anyone's.
  const staying = stayingIn(people);
  const free = users.filter((user) => !staying.has(user));
  const those = (hasEmail: boolean) => unsure().filter(({ row }) => !!row.email === hasEmail);
  await findCandidates(those(true), free);
  await findCandidates(those(false), users);
  return people;
}
