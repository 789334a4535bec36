import { z } from "zod";
import { AUDIT_KINDS, type AuditKind } from "~/auth/audit-kinds";
import { dayField } from "~/auth/fields";

/** The audit page's address, which its export shares. */
export const auditQuery = z.object({
  person: z.string().max(254).optional(),
  kind: z.enum(Object.keys(AUDIT_KINDS) as AuditKind[]).optional(),
  from: dayField.optional(),
  to: dayField.optional(),
  before: z.coerce.number().int().positive().optional(),
});
