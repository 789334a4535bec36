import { z } from "zod";
import { toStorableJson } from "~/platform/bulk-sql";
import { afterCommit, db } from "~/platform/database";
import { context } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { shorten } from "~/text";
import { auditEvent } from "~db/schema";
import { auditKindLabel } from "../audit/describe";
import type { AuditChanges } from "../audit/record";
import { AUDIT_KINDS } from "../audit-kinds";
import { parseInput } from "../fields";
import { requireActor } from "../guards/require";
import { diffValues } from "../nested-changes";

export interface AuditRecord {
  kind: string;
  target: { label: string; href?: string };
  changes?: Record<string, { from?: unknown; to: unknown }>;
}

const MAX_CHANGES_LENGTH = 100_000;
const MAX_LABEL_LENGTH = 500;
const TOO_LONG = { to: "(too long to record)" };

const recordSchema = z.object({
  kind: z
    .string()
    .regex(/^[\w.:-]{1,100}$/, "An audit kind is a word such as dog_updated")
    .refine((kind) => !Object.hasOwn(AUDIT_KINDS, kind), "That audit kind is Gatehouse's own"),
  target: z.object({
    label: z.string("An audit row's target needs a label"),
    href: z
      .string()
      .max(10_000, "An audit row's href has at most 10,000 characters")
      .regex(/^(\/(?![/\\])|https?:\/\/)/, "An audit row's href is a path or a web address")
      .optional(),
  }),
  changes: z
    .record(z.string(), z.object({ from: z.unknown().optional(), to: z.unknown().optional() }))
    .default({}),
});

/** Leaves out the values of the largest changes, until the rest fit in a row. */
function withinLimit(changed: [string, unknown][]): AuditChanges {
  const sizes = changed.map((change) => JSON.stringify(change).length);
  const fitting = new Set<number>();
  let room = MAX_CHANGES_LENGTH;
  for (const [at, size] of [...sizes.entries()].sort((a, b) => a[1] - b[1])) {
    room -= size;
    if (room >= 0) fitting.add(at);
  }
  const kept = changed.map(([field, change], at) => [field, fitting.has(at) ? change : TOO_LONG]);
  return Object.fromEntries(kept);
}

/** Writes a module's audit row, by the current user, in the transaction under way. */
export async function recordAudit(record: AuditRecord): Promise<void> {
  const actor = await requireActor();
  // The record is copied through JSON, so that a character that Postgres cannot store does not fail the save.
  const { kind, target, changes }: z.output<typeof recordSchema> = JSON.parse(
    toStorableJson(parseInput(recordSchema, record)),
  );
  const changed = Object.entries(changes).filter(
    // A field that was not on the form has no `to`, and has not changed.
    ([field, { from, to }]) => to !== undefined && diffValues(field, from, to).length > 0,
  );
  await db()
    .insert(auditEvent)
    .values({
      kind,
      actorId: actor?.id,
      actorName: actor?.name ?? context().service,
      subjectName: shorten(target.label, MAX_LABEL_LENGTH),
      href: target.href,
      ipAddress: context().request?.address,
      changes: withinLimit(changed),
    });
  const by = actor?.id ?? context().service ?? "system";
  afterCommit(() => log("info", auditKindLabel(kind), { kind, actor_id: by }));
}
