// Finds a person's details in text that someone else wrote.
import { isDeepStrictEqual } from "node:util";
import { and, inArray, ne, or } from "drizzle-orm";
import { db } from "~/platform/database";
import { escapeRegExp, mapTexts } from "~/text";
import { user } from "~db/schema";
import { findModuleAuditRows, findPersonalDetails, type PersonalDetails } from "../audit/erase";
import { requireAdmin } from "../guards/require";
import { ERASED_FIELDS, mapPersonFields } from "../person";
import { type AuditEntry, toTruncatedAuditEntry } from "../trail/search";
import { readUser } from "../users/store";

/** A shorter value, such as an extension number, could mean anything in free text. */
const SHORTEST_MENTION = 7;

/** Returns the details that in free text can mean only this person: no single names, and nothing that a colleague shares. */
export async function findDetailsNobodyShares(
  id: string,
  details: PersonalDetails,
): Promise<string[]> {
  const { name, email, ...rest } = details;
  const candidates = [
    ...name.filter((each) => each.includes(" ")),
    ...email,
    ...Object.values(rest)
      .flat()
      .filter((each) => each.length >= SHORTEST_MENTION),
  ];
  const hasSame = ERASED_FIELDS.map((field) => inArray(user[field], details[field]));
  const others = await db()
    .select(mapPersonFields(ERASED_FIELDS, (field) => user[field]))
    .from(user)
    .where(and(ne(user.id, id), or(...hasSame)));
  const shared = new Set(others.flatMap(Object.values));
  return candidates.filter((each) => !shared.has(each));
}

export function createRedactor(mentions: string[]): (text: string) => string {
  const anyOf = mentions
    .toSorted((a, b) => b.length - a.length)
    .map((each) => escapeRegExp(each).replace(/\s+/g, "\\s+"))
    .join("|");
  // A form's hidden field may hold JSON, where a line starts after the two characters \n.
  const startsAWord = "(?<=^|[^\\p{L}\\p{N}]|\\\\[nrt])";
  const pattern = new RegExp(`${startsAWord}(${anyOf})(?![\\p{L}\\p{N}])`, "giu");
  return (text) => (anyOf ? text.replace(pattern, "(erased)") : text);
}

/**
 * A regular expression for Postgres that matches wherever `createRedactor` might, in text or in JSON. It
 * spells out both cases of each letter, as the database's locale may know only ASCII's.
 */
export function mentionPattern(mentions: string[]): string {
  const anyCase = (letter: string) => {
    const [lower, upper] = [letter.toLowerCase(), letter.toUpperCase()];
    return `[${letter}${lower}${upper}${upper === "Σ" ? "σς" : ""}]`;
  };
  const patternOf = (mention: string) =>
    (mention.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => word.replace(/./gu, anyCase)).join(".+");
  return mentions.length > 0 ? mentions.map(patternOf).join("|") : "(?!)";
}

/** The modules' audit rows from which erasing this person would take their name. */
export async function findNameInModules(id: string): Promise<AuditEntry[]> {
  await requireAdmin();
  const details = await findPersonalDetails(await readUser(id));
  const names = (await findDetailsNobodyShares(id, details)).filter((each) =>
    details.name.includes(each),
  );
  const redact = createRedactor(names);
  const isChanged = (texts: unknown) => !isDeepStrictEqual(mapTexts(texts, redact), texts);
  const entries: AuditEntry[] = [];
  for await (const rows of findModuleAuditRows(mentionPattern(names))) {
    const naming = rows.filter((row) => isChanged([row.subjectName, row.href, row.changes]));
    entries.push(...naming.map(toTruncatedAuditEntry));
  }
  return entries;
}
