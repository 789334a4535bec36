import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { afterCommit, db } from "~/platform/database";
import { context } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { auditEvent } from "~db/schema";
import { kindName } from "../audit/describe";
import type { Changes } from "../audit/record";
import { AUDIT_KINDS } from "../audit-kinds";
import { parseInput } from "../fields";
import { requireActor } from "../guards/require";

export interface AuditRecord {
  kind: string;
  target: { label: string; href?: string };
  changes?: Record<string, { from?: unknown; to: unknown }>;
}

const recordSchema = z.object({
  kind: z
    .string()
    .regex(/^[\w.:-]{1,100}$/, "An audit kind is a word such as dog_updated")
    .refine((kind) => !Object.hasOwn(AUDIT_KINDS, kind), "That audit kind is Gatehouse's own"),
  target: z.object({
    label: z.string("An audit row's target needs a label"),
    href: z
      .string()
      .regex(/^(\/(?![/\\])|https?:\/\/)/, "An audit row's href is a path or a web address")
      .optional(),
  }),
  changes: z
    .record(z.string(), z.object({ from: z.unknown().optional(), to: z.unknown().optional() }))
    .default({}),
});

/** Copies a value as JSON, replacing what Postgres cannot store, so that odd text fails no save. */
function storable<T>(value: T): T {
  const clean = (_key: string, each: unknown) => {
    if (typeof each === "string") return each.replace(/[\0\p{Cs}]/gu, "\ufffd");
    return typeof each === "bigint" ? String(each) : each;
  };
  return JSON.parse(JSON.stringify(value, clean));
}

/** Writes a module's audit row, by the current user, in the transaction under way. */
export async function recordAudit(record: AuditRecord): Promise<void> {
  const actor = await requireActor();
  const { kind, target, changes } = storable(parseInput(recordSchema, record));
  const changed = Object.entries(changes).filter(
    ([, { from, to }]) => !isDeepStrictEqual(from, to),
  );
  await db()
    .insert(auditEvent)
    .values({
      kind,
      actorId: actor?.id,
      actorName: actor?.name ?? context().service,
      subjectName: target.label,
      href: target.href,
      ipAddress: context().request?.address,
      changes: Object.fromEntries(changed) as Changes,
    });
  const by = actor?.id ?? context().service ?? "system";
  afterCommit(() => log("info", kindName(kind), { kind, actor_id: by }));
}
