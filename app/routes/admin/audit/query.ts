import { z } from "zod";
import { dayField } from "~/auth/fields";

/** The audit page's address, which its export shares. */
export const auditQuery = z.object({
  person: z.string().max(254).optional(),
  kind: z
    .string()
    .regex(/^\P{Cc}{1,100}$/u)
    .optional(),
  from: dayField.optional(),
  to: dayField.optional(),
  before: z.coerce.number().int().positive().optional(),
});
