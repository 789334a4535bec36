// Whether free text says that someone has left. "Left", "Leaver" and "Gone" are also surnames and
// parts of addresses, so a word counts by how it stands in a phrase, and not by being there.

import { fold, squash } from "~/text";
import { TRANSLATED_WORDS } from "./languages";

const anyOf = (...lists: string[]) => `(?:${lists.join("|")})(?![a-z])`;

const LEAVERS = anyOf(
  "leavers|alumni|departures|terminations|resignations",
  TRANSLATED_WORDS.leavers,
);
const LEFT = anyOf(
  "left|leaver|leaving|gone|quit|resigned|fired|sacked|dismissed|terminated|termed|retired|redundant",
  "deceased|departed|offboarded|former|ex(?=[ -]?[a-z])|no longer|laid off|let go|moved on",
  TRANSLATED_WORDS.left,
);
/** Words such as "disabled" may describe a login or a pension, so they count only beside a name or in a title. */
const CLOSED = anyOf(
  "inactive|not active|archived?|disabled|deactivated|suspended|blocked|removed|deleted|ended|finished",
  "do not use|(?:past|old|previous)(?= (?:staff|employees|workers))",
  TRANSLATED_WORDS.closed,
);
const STAFF = anyOf(
  "staff|employees?|workers?|people|team|members?|colleagues|users?|accounts?|volunteers?|list",
  TRANSLATED_WORDS.staff,
);
const BEFORE = anyOf(
  "has|have|had|is|was|now|he|she|they|who|that|made|contract|employment|an?|ist|hat|est",
  STAFF,
);
const AFTER = anyOf(
  "on|in|at|as|for|to|from|since|last|this|end|soon|date|us|here|with us|works?|working|employed|active|an? (?:member|employee)",
  "the (?:company|business|kennels?|team)|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*",
  "am|zum|seit|le|en|el|op|per",
  STAFF,
);

const phraseOf = (word: string) =>
  new RegExp(`^\\W*(?:${BEFORE} )*${word}(?:\\W*(?:$|\\d)|[ -]${AFTER})`);

const NOTE = phraseOf(LEFT);
const NOTE_ON_A_NAME = phraseOf(anyOf(LEFT, CLOSED));
const ANY_WORD = new RegExp(`\\b${anyOf(LEFT, CLOSED)}`);
const OF_LEAVERS = new RegExp(`\\b${LEAVERS}`);
const OF_STAFF = new RegExp(`\\b${STAFF}`);
const OF_FORMER_STAFF = new RegExp(`\\b(?:former|ex|terminated|inactive|past)\\W.*\\b${STAFF}`);
const OF_CURRENT = new RegExp(
  `\\b${anyOf("current|active|starters|joiners", TRANSLATED_WORDS.current)}`,
);
/** How a report says what it was filtered by. */
const FILTER = /\b(?:in|ex)cl|\bwithout\b|\bshow\b|: *(?:no|false)\b/;

const BREAK = /[()[\]{}*:;|!–—]|\s[-/]+\s?|\s?[-/]+\s|[,.] (?=\p{Ll}|\p{Lu}{2})/u;
/** After two words of a name, the case changes, or a word is followed by a date. */
const END_OF_NAME = /(?<=\p{Lu}\S*\p{Ll} \p{Lu}\S*\p{Ll}) (?=\p{Ll}|\p{Lu}{2}|\p{L}+ \d)/u;

const partsOf = (text: string) =>
  text
    .slice(0, 200)
    .split(BREAK)
    .map((part) => part.trim())
    .filter(Boolean);

/** A quick first test. If it is false, the text has no note about leaving, and need not be searched. */
export const mayHaveNote = (text: string): boolean => ANY_WORD.test(fold(text));

/** The part of a remark such as "Keys returned; left 30/9" that says so. */
export function findNote(text: string): string | undefined {
  return partsOf(text).find((part) => NOTE.test(fold(part)));
}

/** The note in "Terry Gone (LEFT)". A word of someone's own address is part of their name. */
export function findNoteOnName(name: string, email: string): string | undefined {
  const isNote = (part: string) => NOTE_ON_A_NAME.test(fold(part));
  const outside = partsOf(name.replace(/\([^()]*\)|\[[^[\]]*\]/g, ";"));
  const own = outside.find((part) => !isNote(part)) ?? outside[0] ?? "";
  const tail = own.slice(own.split(END_OF_NAME)[0]?.length).trim();
  const parts = partsOf(name);
  const others = parts.filter((_, at) => at !== parts.indexOf(own));
  return [...others, ...(squash(email).includes(squash(tail)) ? [] : [tail])].find(isNote);
}

/** Whom a sheet's name or a title says that the rows under it are, if it says. */
export function whoIsUnder(title: string): "leavers" | "current" | undefined {
  const text = fold(title.slice(0, 200)).replaceAll("_", " ");
  if (FILTER.test(text)) return undefined;
  if (OF_CURRENT.test(text.replace(/\b(?:not|no longer|non)\W\w+/, ""))) return "current";
  // A line with only "Terry Gone (left)" on it is a person, but "Staff (left)" is a title.
  const parts = partsOf(text).slice(0, OF_STAFF.test(text) ? undefined : 1);
  const hasNote = parts.some((part) => NOTE_ON_A_NAME.test(part));
  return hasNote || OF_LEAVERS.test(text) || OF_FORMER_STAFF.test(text) ? "leavers" : undefined;
}

const LEAVING_HEADING = new RegExp(
  `\\b(?:leav(?:ing|er)|terminat|resign|dismiss|exit\\b|${TRANSLATED_WORDS.leaving})|^(?:has |date |reason )?left\\b`,
);
const END_HEADING = new RegExp(
  `\\b${anyOf("end(?:s|ed|ing)?|finish(?:es|ed)?|until|expir[a-z]+|ceas[a-z]+|cessation|last day|to$", TRANSLATED_WORDS.end)}`,
);

const START_HEADING = new RegExp(`\\b(?:start|hire|join|birth|dob\\b|${TRANSLATED_WORDS.start})`);

const wordsIn = (heading: string) =>
  fold(heading.slice(0, 200).replace(/(?<=\p{Ll})(?=\p{Lu})|_/gu, " "));

export const isAboutLeaving = (heading: string): boolean => LEAVING_HEADING.test(wordsIn(heading));

export const isAboutAStart = (heading: string): boolean => START_HEADING.test(wordsIn(heading));

export const isAboutAnEnd = (heading: string): boolean =>
  END_HEADING.test(wordsIn(heading)) || isAboutLeaving(heading);
