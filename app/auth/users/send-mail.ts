import { arrayContains, eq, type SQL } from "drizzle-orm";
import { z } from "zod";
import { isMadeUp, queueMail } from "~/mail/outbox";
import { hasAccess } from "~/platform/access";
import { db, transaction } from "~/platform/database";
import { user } from "~db/schema";
import { emailField, parseInput, roleField } from "../fields";
import type { UserRole } from "../roles";

export interface ModuleMail {
  to: { role: UserRole } | { userId: string } | { email: string };
  subject: string;
  text: string;
  replyTo?: string;
}

const MAX_SUBJECT = 200;

const messageSchema = z.object({
  to: z.union(
    [
      z.strictObject({ role: roleField }),
      z.strictObject({ userId: z.string() }),
      z.strictObject({ email: emailField }),
    ],
    "Send it to one role, one userId or one email address",
  ),
  // A subject often holds a visitor's words, which must not be able to start another header.
  subject: z.string("Give a subject").transform((text) =>
    text
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .slice(0, MAX_SUBJECT),
  ),
  text: z.string("Give the text"),
  replyTo: emailField.optional(),
});

function matching(to: ModuleMail["to"]): SQL {
  if ("role" in to) return arrayContains(user.roles, [to.role]);
  return "userId" in to ? eq(user.id, to.userId) : eq(user.email, to.email);
}

/**
 * Queues plain text in the transaction under way, and returns how many people it is for. Someone
 * whose account is closed or secured is never among them, however they are named.
 */
export async function sendMail(message: ModuleMail): Promise<number> {
  const { to, subject, text, replyTo } = parseInput(messageSchema, message);
  return transaction(async () => {
    const accounts = await db().select().from(user).where(matching(to));
    const people =
      "email" in to && accounts.length === 0
        ? [{ id: null, email: to.email }]
        : accounts.filter((person) => hasAccess(person) && !person.securedAt);
    await queueMail(
      people.map(({ id, email }) => ({
        userId: id,
        to: email,
        role: "role" in to ? to.role : undefined,
        letter: { subject, lead: text, replyTo, isFromModule: true },
      })),
    );
    return people.filter(({ email }) => !isMadeUp(email)).length;
  });
}
