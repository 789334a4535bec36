import { and, eq, gt } from "drizzle-orm";
import { canMail, queueMail } from "~/mail/outbox";
import { emailChangeRequestedLetter } from "~/mail/templates";
import { db } from "~/platform/database";
import { takeLock } from "~/platform/locks";
import { verification } from "~db/schema";
import { recordEvent } from "../audit/record";
import { requireSession } from "../guards/require";
import { expiryOf } from "../lifetimes";
import { mailLink, requireUnderLinkLimit } from "../links/mail";
import type { UserRow } from "../users/model";
import { emailExistsError, isEmailTaken, writeUser } from "../users/store";

/** Mails a confirmation link to the new address, and a warning to the old one. The caller must hold the person's lock. */
export async function askToConfirmEmail(person: UserRow, email: string): Promise<void> {
  await takeLock(`links to:${email}`);
  if (await isEmailTaken(email)) throw emailExistsError();
  await requireUnderLinkLimit(email);

  const letter = emailChangeRequestedLetter(person.name, email);
  await queueMail([{ userId: person.id, to: person.email, letter }]);
  await mailLink("confirm-email", person, { newEmail: email });
  await writeUser(person, { emailChangeExpiresAt: expiryOf("confirm-email") });
  const changes = { email: { from: person.email, to: email } };
  await recordEvent({ kind: "email_change_requested", actor: person, subject: person, changes });
}

/** The address that the signed-in person has asked for, while its link still works. */
export async function getPendingEmail(): Promise<{ email: string; expiresAt: Date } | undefined> {
  const { user, mayHaveEmailChange } = await requireSession();
  if (!mayHaveEmailChange) return undefined;
  const { newEmail, expiresAt, value, purpose } = verification;
  const [link] = await db()
    .select({ email: newEmail, expiresAt })
    .from(verification)
    .where(and(eq(value, user.id), eq(purpose, "confirm-email"), gt(expiresAt, new Date())));
  return link?.email && canMail(link.email) ? { ...link, email: link.email } : undefined;
}
