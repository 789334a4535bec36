import { insertRows } from "~/platform/bulk-sql";
import { afterCommit } from "~/platform/database";
import { context } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { auditEvent, type user } from "~db/schema";
import { AUDIT_KINDS, type AuditKind } from "../audit-kinds";

type Person = Pick<typeof user.$inferSelect, "id" | "name" | "email">;

/** The user who made a change. Null stands for the command line, or for a visitor who is not signed in. */
export type Actor = Person | null;

export type AuditChanges = typeof auditEvent.$inferSelect.changes;

export interface AuditEvent {
  kind: AuditKind;
  actor: Actor;
  subject?: Person;
  changes?: AuditChanges;
}

function logFields({ kind, actor, subject, changes = {} }: AuditEvent): Record<string, unknown> {
  const by = actor?.id ?? context().service ?? (context().isSystem ? "system" : "anonymous");
  const who = { user_id: subject?.id, email: subject?.email };
  switch (kind) {
    case "user_created":
      return { ...who, roles: changes.roles?.to, created_by: by };
    case "user_deactivated":
      return { ...who, deactivated_by: by };
    case "roles_changed":
      return {
        ...who,
        old_roles: changes.roles?.from,
        new_roles: changes.roles?.to,
        changed_by: by,
      };
    default:
      return { ...who, actor_id: by };
  }
}

/** Writes audit rows in the transaction under way, and logs each once it has committed. */
export async function recordEvents(events: AuditEvent[]): Promise<void> {
  const rows = events.map(({ kind, actor, subject, changes = {} }) => ({
    kind,
    actorId: actor?.id,
    actorName: actor?.name ?? context().service,
    subjectId: subject?.id,
    subjectName: subject?.name,
    ipAddress: context().request?.address,
    changes,
  }));
  await insertRows(auditEvent, rows);
  for (const event of events)
    afterCommit(() => log("info", AUDIT_KINDS[event.kind][0], logFields(event)));
}

export function recordEvent(event: AuditEvent): Promise<void> {
  return recordEvents([event]);
}
