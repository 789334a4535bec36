import { z } from "zod";
import { dayField } from "~/auth/fields";

/** A kind or a role. The trail may hold ones that the app no longer has. */
const nameField = z.string().regex(/^\P{Cc}{1,100}$/u);

/** The audit page's address, which its export shares. */
export const auditQuery = z.object({
  person: z.string().max(254).optional(),
  by: z.string().max(254).optional(),
  about: z.string().max(254).optional(),
  kind: nameField.optional(),
  role: nameField.optional(),
  from: dayField.optional(),
  to: dayField.optional(),
  before: z.coerce.number().int().positive().optional(),
});
