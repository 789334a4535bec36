// Finds whose account each row is about. Any one detail may pass to someone else, so a row is sure of
// its account only if two agree and none differs. Anything less is a question.

import { tidyEmail } from "~/text";
import type { ImportChoices } from "../choices";
import type { ListedPerson } from "../reading/row";
import {
  allKeys,
  compare,
  indexBy,
  type Match,
  type StaffAccount,
  spellingsOf,
  strongKeys,
} from "./compare";

export interface Identity {
  row: ListedPerson;
  /** The row says that its person has gone, or may have gone while another row has their address. */
  isLeaver: boolean;
  /** The admin has left the row out. It changes nothing, but still shows who is in the list. */
  isLeftOut: boolean;
  /** The line of the row that has first claim on this row's address. */
  repeats?: number;
  /** The account that has the row's address. It may be someone else's. */
  holder?: StaffAccount;
  /** The account that is this person's: surely, or by the admin's answer. */
  account?: StaffAccount;
  /** Where no account is surely theirs, the accounts to ask about, the closest first. */
  candidates: Match[];
  isAnswered?: boolean;
  /** Why the admin's answer cannot be carried out. */
  obstacle?: string;
}

function identitiesOf(
  rows: ListedPerson[],
  accounts: StaffAccount[],
  { skipRows, leaveAlone = [] }: ImportChoices,
  today: string,
): Identity[] {
  const [skipped, leftAlone] = [new Set(skipRows), new Set(leaveAlone.map(tidyEmail))];
  const holders = new Map(accounts.map((account) => [account.email, account]));
  const people = rows.map(
    (row): Identity => ({
      row,
      isLeaver: Boolean(row.leaving) || (row.stated.accessEndsOn ?? today) < today,
      isLeftOut: skipped.has(row.line) || leftAlone.has(row.email),
      holder: holders.get(row.email),
      candidates: [],
    }),
  );
  // Of the rows that share an address, the one that most surely works here has first claim on it.
  const rank = ({ row, isLeaver, isLeftOut }: Identity) =>
    isLeaver ? 3 : row.sign ? 2 : Number(isLeftOut);
  const claims = new Map<string, number>();
  for (const person of people.toSorted((a, b) => rank(a) - rank(b))) {
    const { email, line, sign, leaving } = person.row;
    if (leaving || !email.includes("@")) continue;
    person.repeats = claims.get(email);
    if (!person.repeats) claims.set(email, line);
    else if (sign) person.isLeaver = true;
  }
  return people;
}

function findSureAccounts(people: Identity[], accounts: StaffAccount[]): void {
  const findAccounts = indexBy(accounts, strongKeys);
  const rowsOf = new Map<StaffAccount, number>();
  for (const person of people.filter(({ repeats, isLeaver }) => isLeaver || !repeats)) {
    const matches = findAccounts(strongKeys(person.row))
      .map((account) => compare(person.row, account))
      .filter(({ agrees, differs }) => agrees.length > 1 && differs.length === 0);
    for (const { account } of matches) rowsOf.set(account, (rowsOf.get(account) ?? 0) + 1);
    if (matches.length === 1) person.account = matches[0]?.account;
  }
  for (const person of people) {
    const { account, holder = account, isLeaver } = person;
    const needsAnothersAddress = holder !== account && !isLeaver;
    if (account && (rowsOf.get(account) !== 1 || needsAnothersAddress)) person.account = undefined;
  }
}

/** Returns a function that finds which of the accounts with no sure row have anything in common with a row. */
function candidateFinder(
  people: Identity[],
  accounts: StaffAccount[],
): (row: ListedPerson) => Match[] {
  const taken = new Set(people.map(({ account }) => account));
  const free = accounts.filter((account) => !taken.has(account));
  const findFree = indexBy(
    free.sort((a, b) => Number(b.hasAccess) - Number(a.hasAccess)),
    allKeys,
  );
  const findByPhone = indexBy(accounts, (account) => spellingsOf(account).phone);
  return (row) => {
    const withPhone = findByPhone(spellingsOf(row).phone);
    const byPhone = withPhone.filter((account) => withPhone.length === 1 && !taken.has(account));
    return [...new Set([...findFree(allKeys(row)), ...byPhone])].map((account) => {
      const match = compare(row, account);
      if (byPhone.includes(account)) match.agrees.push("phone");
      return match;
    });
  };
}

function findCandidates(people: Identity[], accounts: StaffAccount[]): void {
  const unsure = people.filter(({ account }) => !account);
  if (unsure.length === 0) return;
  const candidatesFor = candidateFinder(people, accounts);
  const findLeavers = indexBy(
    people.filter(({ isLeaver, account }) => isLeaver && account),
    ({ row, account = row }) => strongKeys(row).concat(strongKeys(account)),
  );
  // A leaver's row and a current row may be two spells of one person. The current row is asked about.
  const current = unsure.filter(({ isLeaver }) => !isLeaver);
  for (const person of current) {
    const leavers = findLeavers(strongKeys(person.row)).flatMap(({ account }) => account ?? []);
    person.candidates = [
      ...leavers.map((each) => compare(person.row, each)),
      ...candidatesFor(person.row),
    ];
  }
  const findCurrent = indexBy(current, ({ row }) => strongKeys(row));
  for (const person of unsure.filter(({ isLeaver }) => isLeaver)) {
    const asked = findCurrent(strongKeys(person.row)).flatMap(({ candidates }) => candidates);
    // A closed account would stay closed, whatever the answer.
    person.candidates = candidatesFor(person.row).filter(
      ({ account }) => account.hasAccess && !asked.some((match) => match.account === account),
    );
  }
  for (const { candidates } of unsure) candidates.sort((a, b) => b.agrees.length - a.agrees.length);
}

export function identify(
  rows: ListedPerson[],
  accounts: StaffAccount[],
  choices: ImportChoices,
  today: string,
): Identity[] {
  const people = identitiesOf(rows, accounts, choices, today);
  if (accounts.length === 0) return people;
  findSureAccounts(people, accounts);
  findCandidates(people, accounts);
  const leftAlone = new Set(choices.leaveAlone?.map(tidyEmail));
  for (const person of people) {
    const likeliest = person.account ?? person.candidates[0]?.account;
    if (likeliest && leftAlone.has(likeliest.email)) person.isLeftOut = true;
  }
  return people;
}
