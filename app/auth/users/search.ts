import { and, like, or, type SQL, sql } from "drizzle-orm";
import { asciiDomain, escapeRegExp, fold, numberKey, tidyEmail, tidyStrictly } from "~/text";
import { user } from "~db/schema";
import { isPassedOn } from "../shown-email";

const MAX_WORDS = 8;
/** A search with 4 or 5 digits matches the end of a phone number, and one with more matches anywhere in it. */
const FEWEST_PHONE_DIGITS = { atTheEnd: 4, anywhere: 6 };
/** Only a number's end is compared, so that it is found with or without a country's code. */
const MOST_PHONE_DIGITS = 8;

/** A staff number without its leading zeros or punctuation, between tabs. Nobody can type a tab, so only a whole number matches. */
const wholeNumber = (number: string) => `\t${numberKey(number).replace(/[-./#_]/g, "")}\t`;

export const hasStaffNumber = (number: string): SQL => contains(wholeNumber(number));

/**
 * The line breaks keep a search from matching across the parts, and sort "Ann" before "Ann Lee". A
 * name with punctuation is there again without it, so that "OBrien" finds O'Brien.
 */
export function searchTextOf(person: Omit<typeof user.$inferInsert, "id">): string {
  const { name, email, staffNumber } = person;
  const bare = fold(name).replace(/['.-]/g, "");
  const number = staffNumber && fold(staffNumber) + wholeNumber(staffNumber);
  const parts = [
    fold(name),
    isPassedOn(email) ? "" : email,
    bare !== fold(name) && bare,
    number || false,
  ];
  return parts.filter((part) => part !== false).join("\n");
}

function contains(text: string): SQL {
  return like(user.searchText, `%${text.replace(/[\\%_]/g, "\\$&")}%`);
}

function startsAWord(word: string): SQL {
  return sql`${user.searchText} ~ ${`(^|[^a-z0-9])${escapeRegExp(word)}`}`;
}

function matchesPhone(search: string): SQL | undefined {
  const digits = search.replace(/\D/g, "");
  if (/[\p{L}@]/u.test(search) || digits.length < FEWEST_PHONE_DIGITS.atTheEnd) return undefined;
  const isShort = digits.length < FEWEST_PHONE_DIGITS.anywhere;
  const pattern = isShort
    ? `%${digits}`
    : `%${digits.replace(/^0/, "").slice(-MOST_PHONE_DIGITS)}%`;
  return sql`regexp_replace(${user.phone}, '[^0-9]', '', 'g') like ${pattern}`;
}

/** The words of a search, without the apostrophes that people spell in so many ways. */
export function searchWords(folded: string): string[] {
  return folded
    .replaceAll("'", "")
    .split(/[\s,;]+/)
    .filter(Boolean);
}

/** Matches a name, email, phone or staff number that contains the search, or has words that start with each of its words. */
export function matchesSearch(search: string): SQL | undefined {
  const plain = (text: string) => fold(text).replace(/\p{Cc}/gu, "\ufffd");
  const typed = tidyStrictly(search);
  const asStored = plain(typed).includes("@") ? tidyEmail(typed) : asciiDomain(typed);
  const spellings = [...new Set([typed, asStored].map(plain))];
  const words = searchWords(plain(typed)).slice(0, MAX_WORDS);
  return or(
    ...spellings.map(contains),
    /[1-9]/.test(typed) ? contains(wholeNumber(plain(typed))) : undefined,
    matchesPhone(plain(typed)),
    // The trigram index finds the users that contain each word, which leaves few rows for the regular expression.
    words[0] !== plain(typed) ? and(...words.map(contains), ...words.map(startsAWord)) : undefined,
  );
}

export const orderByName: SQL = sql`${user.searchText} collate "C"`;
