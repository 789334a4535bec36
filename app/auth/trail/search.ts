import { and, type Column, desc, eq, gte, inArray, lt, ne, or, type SQL, sql } from "drizzle-orm";
import { db } from "~/platform/database";
import { addDays, startOfDay } from "~/platform/time";
import { fold, shorten, tidyEmail, tidyStrictly } from "~/text";
import { auditEvent, user } from "~db/schema";
import { describeChanges, describeEvent } from "../audit/describe";
import type { AuditRow } from "../audit/erase";
import { requireAdmin } from "../guards/require";
import { matchesSearch, searchWords } from "../users/search";

export interface AuditFilters {
  /** The person who acted or was acted on: an id, an email, or part of a name or email, past or present. */
  person?: string;
  /** Like `person`, but matching only who acted (`by`) or only who was acted on (`about`). */
  by?: string;
  about?: string;
  kind?: string;
  /** Matches only audit rows in which someone gained or lost this role, in whatever way. */
  role?: string;
  /** The first and last day, as YYYY-MM-DD in `TIME_ZONE`. */
  from?: string;
  to?: string;
}

export interface AuditEntry {
  id: number;
  at: Date;
  kind: string;
  sentence: string;
  changes: string[];
  actorId: string | null;
  actorName: string | null;
  subjectId: string | null;
  subjectName: string | null;
  ipAddress: string | null;
  /** For a module's row, the address of the record that the row is about. */
  href: string | null;
}

const PAGE_SIZE = 50;
const HISTORY_SIZE = 10;
const MAX_SHOWN = 20;
const MAX_SHOWN_LENGTH = 400;
const MAX_PEOPLE = 1000;
const ROLE_KINDS = ["user_created", "user_updated", "roles_changed"];
const RENAMING_KINDS = ["user_updated", "roles_changed", "email_passed_on"];

/** People whose earlier name or email has every word of the search. */
async function formerlyKnownAs(search: string): Promise<{ id: string }[]> {
  const { kind, changes, subjectId } = auditEvent;
  const former = sql<string>`concat_ws(' ', ${changes} #>> '{name,from}', ${changes} #>> '{email,from}')`;
  const renames = await db()
    .selectDistinct({ id: subjectId, former })
    .from(auditEvent)
    .where(and(inArray(kind, RENAMING_KINDS), ne(former, "")));
  const words = searchWords(fold(tidyStrictly(search)));
  return renames.flatMap(({ id, former }) =>
    id && words.length > 0 && words.every((word) => searchWords(fold(former)).join().includes(word))
      ? { id }
      : [],
  );
}

function formerHoldersOf(email: string): Promise<{ id: string }[]> {
  const { kind, changes, subjectId } = auditEvent;
  return db()
    .selectDistinct({ id: sql<string>`${subjectId}` })
    .from(auditEvent)
    .where(and(inArray(kind, RENAMING_KINDS), sql`${changes} #>> '{email,from}' = ${email}`));
}

/** Matches the rows that have this person in any of these columns. */
async function involving(
  person: string | undefined,
  ...columns: Column[]
): Promise<SQL | undefined> {
  if (!person?.trim()) return undefined;
  const idsWhere = (condition: SQL | undefined) =>
    db()
      .select({ id: user.id })
      .from(user)
      .where(condition)
      .limit(MAX_PEOPLE + 1);
  const exact = tidyStrictly(person).replaceAll("\0", "");
  const named = await idsWhere(or(eq(user.id, exact), eq(user.email, tidyEmail(exact))));
  if (named.length > 0 && exact.includes("@"))
    named.push(...(await formerHoldersOf(tidyEmail(exact))));
  const people =
    named.length > 0
      ? named
      : (await Promise.all([idsWhere(matchesSearch(person)), formerlyKnownAs(person)])).flat();
  // A list of ids lets Postgres use its indexes. With very many people, a subquery is as quick.
  const ids =
    people.length > MAX_PEOPLE
      ? db().select({ id: user.id }).from(user).where(matchesSearch(person))
      : people.map(({ id }) => id);
  return or(...columns.map((column) => inArray(column, ids)));
}

function changingRole(role: string): SQL | undefined {
  const holds = (side: string) =>
    sql`coalesce(${auditEvent.changes} -> 'roles' -> ${side}::text ? ${role}, false)`;
  return and(inArray(auditEvent.kind, ROLE_KINDS), sql`${holds("from")} <> ${holds("to")}`);
}

export async function auditCondition(filters: AuditFilters): Promise<SQL | undefined> {
  const { person, by, about, kind, role, from, to } = filters;
  const { actorId, subjectId } = auditEvent;
  const people = await Promise.all([
    involving(person, subjectId, actorId),
    involving(by, actorId),
    involving(about, subjectId),
  ]);
  return and(
    ...people,
    role ? changingRole(role) : undefined,
    kind ? eq(auditEvent.kind, kind) : undefined,
    from ? gte(auditEvent.at, startOfDay(from)) : undefined,
    to ? lt(auditEvent.at, startOfDay(addDays(to, 1))) : undefined,
  );
}

/** Newest first. Paging by the last row seen keeps a late page as quick as the first. */
export function readAuditRows(
  where: SQL | undefined,
  limit: number,
  before?: number,
): Promise<AuditRow[]> {
  const isOlder = sql`(${auditEvent.at}, ${auditEvent.id}) <
    (select seen.at, seen.id from audit_event seen where seen.id = ${before})`;
  return db()
    .select()
    .from(auditEvent)
    .where(and(where, before ? isOlder : undefined))
    .orderBy(desc(auditEvent.at), desc(auditEvent.id))
    .limit(limit);
}

export function toAuditEntry(row: AuditRow): AuditEntry {
  return { ...row, sentence: describeEvent(row), changes: describeChanges(row.changes) };
}

/** Cuts an entry down to what a page can show. An export has the whole of it. */
export function truncateAuditEntry<Entry extends Pick<AuditEntry, "sentence" | "changes">>(
  entry: Entry,
): Entry {
  const changes = entry.changes.slice(0, MAX_SHOWN).map((text) => shorten(text, MAX_SHOWN_LENGTH));
  const rest = entry.changes.length - changes.length;
  if (rest > 0) changes.push(`and ${rest} more`);
  return { ...entry, sentence: shorten(entry.sentence, 2 * MAX_SHOWN_LENGTH), changes };
}

export const toTruncatedAuditEntry = (row: AuditRow): AuditEntry =>
  truncateAuditEntry(toAuditEntry(row));

/** Pass a page's `next` as `before` to get the one after it. */
export async function getAuditPage(
  filters: AuditFilters = {},
  before?: number,
): Promise<{ entries: AuditEntry[]; next?: number }> {
  await requireAdmin();
  const found = await readAuditRows(await auditCondition(filters), PAGE_SIZE + 1, before);
  const entries = found.slice(0, PAGE_SIZE).map(toTruncatedAuditEntry);
  return { entries, next: found.length > PAGE_SIZE ? entries.at(-1)?.id : undefined };
}

export async function recentAuditEntriesOf(userId: string): Promise<AuditEntry[]> {
  return (await readAuditRows(eq(auditEvent.subjectId, userId), HISTORY_SIZE)).map(
    toTruncatedAuditEntry,
  );
}
