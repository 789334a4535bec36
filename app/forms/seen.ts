import { z } from "zod";
import type { User } from "~/auth.server";

/**
 * An edit form carries, in a hidden `seen` field, the values it was first shown with. That is how
 * the server tells a stale form from a fresh one, and what the person changed from what they left.
 */
const seenSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    email: z.string(),
    phone: z.string().nullable(),
    roles: z.array(z.string()),
    accessEndsOn: z.string().nullable(),
  })
  .partial();

type Value = string | string[] | null;

export const seenField = z
  .string()
  .max(4000)
  .transform((text, context) => {
    try {
      return seenSchema.parse(JSON.parse(text));
    } catch {
      context.addIssue("This form is damaged. Reload the page");
      return z.NEVER;
    }
  })
  .optional();

/** The starting values of an edit form, `seen` among them. */
export function startingValues(
  user: User,
  fields: (keyof z.output<typeof seenSchema>)[],
): Record<string, Value> & { seen: string } {
  const values = Object.fromEntries(fields.map((field) => [field, user[field] ?? null]));
  return { ...values, seen: JSON.stringify({ id: user.id, ...values }) };
}

function merge(typed: unknown, from: Value, to: Value): unknown {
  if (!Array.isArray(from) || !Array.isArray(to)) {
    return (typed || null) === from ? (to ?? "") : typed;
  }
  const ticked = [typed].flat() as string[];
  const kept = ticked.filter((item) => to.includes(item) || !from.includes(item));
  return [...new Set([...kept, ...to.filter((item) => !from.includes(item))])];
}

/** Folds someone else's changes into a stale form, keeping whatever this person changed. */
export function catchUp(payload: Record<string, unknown>, changes: unknown): void {
  const seen = JSON.parse(String(payload.seen));
  for (const [field, { from, to }] of Object.entries(
    changes as Record<string, { from: Value; to: Value }>,
  )) {
    payload[field] = merge(payload[field], from, to);
    seen[field] = to;
  }
  payload.seen = JSON.stringify(seen);
}
