// The two ways in which audit rows change: erasing a person, and deleting what is past its retention.
// The table's trigger refuses anything else.

import { and, desc, eq, inArray, isNull, lt, or, sql } from "drizzle-orm";
import { readInPages, updateRows } from "~/platform/bulk-sql";
import { db, inBatches, transaction } from "~/platform/database";
import { config } from "~/platform/runtime/context";
import { mapTexts } from "~/text";
import { auditEvent, type user } from "~db/schema";
import { ERASED_FIELDS, mapPersonFields } from "../person";

export const ERASED_NAME = "Erased person";
export type PersonalDetails = Record<(typeof ERASED_FIELDS)[number], string[]>;

/** Each value that the person has had in a field that is erased, as far as the trail goes back. */
export async function findPersonalDetails(
  person: typeof user.$inferSelect,
): Promise<PersonalDetails> {
  const rows = await db()
    .selectDistinct({ name: auditEvent.subjectName, changes: auditEvent.changes })
    .from(auditEvent)
    .where(eq(auditEvent.subjectId, person.id));
  const valuesOf = (field: keyof PersonalDetails) => {
    const past = rows.flatMap(({ name, changes }) => [
      field === "name" && name,
      changes[field]?.from,
      changes[field]?.to,
    ]);
    return [...new Set([person[field], ...past])].filter((value) => typeof value === "string");
  };
  return mapPersonFields(ERASED_FIELDS, valuesOf);
}

/** The batch is small enough that no statement nears the query time-out. */
const ROWS_PER_UPDATE = 10_000;
const ROWS_PER_READ = 1000;

/** Removes a person's details from the audit rows by them and about them. */
export async function eraseFromAudit(id: string): Promise<void> {
  const { actorId, subjectId, ipAddress, changes } = auditEvent;
  const [isActor, isSubject] = [eq(actorId, id), eq(subjectId, id)];
  const theirs = db().select({ id: auditEvent.id }).from(auditEvent).where(or(isActor, isSubject));
  const [, rows] = await Promise.all([
    db().execute(sql`select set_config('gatehouse.erasing', ${id}, true)`),
    theirs,
  ]);
  const erased = {
    actorName: sql`case when ${isActor} then ${ERASED_NAME} else ${auditEvent.actorName} end`,
    subjectName: sql`case when ${isSubject} then ${ERASED_NAME} else ${auditEvent.subjectName} end`,
    // A row with no actor, such as a reset request, holds the person's own IP address.
    ipAddress: sql`case when ${actorId} <> ${id} then ${ipAddress} end`,
    changes: sql`case when ${isSubject} then (
      select coalesce(jsonb_object_agg(key, case when key in ${[...ERASED_FIELDS]} then '{"to": "erased"}' else value end), '{}')
      from jsonb_each(${changes})) else ${changes} end`,
  };
  for (const batch of inBatches(rows, ROWS_PER_UPDATE)) {
    const ids = `{${batch.map((row) => row.id)}}`;
    await db().update(auditEvent).set(erased).where(sql`${auditEvent.id} = any(${ids}::bigint[])`);
  }
}

export type AuditRow = typeof auditEvent.$inferSelect;

/** The modules' rows that match a Postgres regular expression, newest first, a batch at a time. */
export async function* findModuleAuditRows(pattern: string): AsyncGenerator<AuditRow[]> {
  const { id, subjectId, subjectName, href, changes } = auditEvent;
  const isMatch = sql`concat(${subjectName}, ${href}, ${changes}) ~ ${pattern}`;
  yield* readInPages(ROWS_PER_READ, (last?: AuditRow) =>
    db()
      .select()
      .from(auditEvent)
      .where(and(isNull(subjectId), isMatch, last && lt(id, last.id)))
      .orderBy(desc(id)),
  );
}

/** Call `eraseFromAudit` first, in the same transaction, as the table's trigger then allows this. */
export async function redactModuleAuditRows(
  pattern: string,
  redactorFor: (row: AuditRow) => (text: string) => string,
): Promise<void> {
  for await (const rows of findModuleAuditRows(pattern)) {
    const redacted = rows.map((row) => {
      const texts = [row.subjectName, row.href, row.changes] as const;
      const [subjectName, href, changes] = mapTexts(texts, redactorFor(row));
      return { id: row.id, subjectName, href, changes };
    });
    await updateRows(auditEvent, redacted);
  }
}

/** Deletes up to `limit` rows older than `AUDIT_RETENTION_DAYS`, and returns how many. */
export async function sweepAudit(limit: number): Promise<number> {
  const days = config().AUDIT_RETENTION_DAYS;
  if (!days) return 0;
  return transaction(async () => {
    const cutoff = sql`now() - make_interval(hours => ${days * 24})`;
    // The audit table's trigger refuses every deletion unless the transaction has set this variable.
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
