// The two ways in which audit rows change: erasing a person, and deleting what is past its retention.
// The table's trigger refuses anything else.

import { and, desc, eq, ilike, inArray, isNull, lt, or, sql } from "drizzle-orm";
import { db, transaction } from "~/platform/database";
import { config } from "~/platform/runtime/context";
import { mapTexts } from "~/text";
import { auditEvent, type user } from "~db/schema";
import { byField, ERASED_FIELDS } from "../person";

export const ERASED_NAME = "Erased person";
export type Details = Record<(typeof ERASED_FIELDS)[number], string[]>;

/** Each value that the person has had in a field that is erased, as far as the trail goes back. */
export async function detailsOf(person: typeof user.$inferSelect): Promise<Details> {
  const rows = await db()
    .selectDistinct({ name: auditEvent.subjectName, changes: auditEvent.changes })
    .from(auditEvent)
    .where(eq(auditEvent.subjectId, person.id));
  const valuesOf = (field: keyof Details) => {
    const past = rows.flatMap(({ name, changes }) => [
      field === "name" && name,
      changes[field]?.from,
      changes[field]?.to,
    ]);
    return [...new Set([person[field], ...past])].filter((value) => typeof value === "string");
  };
  return byField(ERASED_FIELDS, valuesOf);
}

/** Takes a person out of the rows by them and about them. */
export async function eraseFromAudit(id: string): Promise<void> {
  const { actorId, subjectId, ipAddress, changes } = auditEvent;
  await db().execute(sql`select set_config('gatehouse.erasing', ${id}, true)`);
  await db()
    .update(auditEvent)
    .set({ actorName: ERASED_NAME, ipAddress: null })
    .where(eq(actorId, id));
  await db()
    .update(auditEvent)
    .set({
      subjectName: ERASED_NAME,
      // A row with no actor, such as a request for a reset, has the person's own address.
      ipAddress: sql`case when ${actorId} is not null then ${ipAddress} end`,
      changes: sql`(select coalesce(jsonb_object_agg(key, case when key in ${[...ERASED_FIELDS]} then '{"to": "erased"}' else value end), '{}')
        from jsonb_each(${changes}))`,
    })
    .where(eq(subjectId, id));
}

export type AuditRow = typeof auditEvent.$inferSelect;

/** The modules' rows that may hold any of these texts, newest first. */
export async function findModuleRows(mentions: string[]): Promise<AuditRow[]> {
  if (mentions.length === 0) return [];
  const { subjectId, subjectName, href, changes } = auditEvent;
  // This only narrows the search. JSON may spell a mention's punctuation and spaces in other ways.
  const text = sql`concat(${subjectName}, ${href}, ${changes})`;
  const isMentioned = or(
    ...mentions.map((mention) => ilike(text, `%${mention.replace(/[^a-z\d]+/gi, "%")}%`)),
  );
  return db()
    .select()
    .from(auditEvent)
    .where(and(isNull(subjectId), isMentioned))
    .orderBy(desc(auditEvent.id));
}

/** Call `eraseFromAudit` first, in the same transaction, as the table's trigger then allows this. */
export async function redactModuleRow(
  row: AuditRow,
  redact: (text: string) => string,
): Promise<void> {
  const [subjectName, href, changes] = mapTexts(
    [row.subjectName, row.href, row.changes] as const,
    redact,
  );
  await db()
    .update(auditEvent)
    .set({ subjectName, href, changes })
    .where(eq(auditEvent.id, row.id));
}

/** Deletes up to `limit` rows older than `AUDIT_RETENTION_DAYS`, and returns how many. */
export async function sweepAudit(limit: number): Promise<number> {
  const days = config().AUDIT_RETENTION_DAYS;
  if (!days) return 0;
  return transaction(async () => {
    const cutoff = sql`now() - make_interval(hours => ${days * 24})`;
    // The table's trigger lets nothing be deleted without this declaration.
    await db().execute(sql`select set_config('gatehouse.audit_cutoff', (${cutoff})::text, true)`);
    const old = db()
      .select({ id: auditEvent.id })
      .from(auditEvent)
      .where(lt(auditEvent.at, cutoff));
    return (
      await db()
        .delete(auditEvent)
        .where(inArray(auditEvent.id, old.limit(limit)))
    ).count;
  });
}
