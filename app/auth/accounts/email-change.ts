// Someone's own new address counts only once they have used the link that is mailed to it.
import { sql } from "drizzle-orm";
import { canMail, queueMail } from "~/mail/outbox";
import { emailChangeRequestedLetter } from "~/mail/templates";
import { preparedOnce } from "~/platform/database";
import { lock } from "~/platform/locks";
import { verification } from "~db/schema";
import { recordEvent } from "../audit/record";
import { requireUser } from "../guards/require";
import { mailLink, requireLinkAllowance } from "../links/mail";
import type { UserRow } from "../users/model";
import { emailExists, isEmailTaken } from "../users/store";

/** Mails the link, and warns the old address. The caller must hold the person's lock. */
export async function askToConfirmEmail(person: UserRow, email: string): Promise<void> {
  await lock(`links to:${email}`);
  if (await isEmailTaken(email)) throw emailExists();
  await requireLinkAllowance(email);

  const letter = emailChangeRequestedLetter(person.name, email);
  await queueMail([{ userId: person.id, to: person.email, letter }]);
  await mailLink("confirm-email", person, { newEmail: email });
  const changes = { email: { from: person.email, to: email } };
  await recordEvent({ kind: "email_change_requested", actor: person, subject: person, changes });
}

const emailLinkOf = preparedOnce((db) =>
  db
    .select({ email: verification.newEmail, expiresAt: verification.expiresAt })
    .from(verification)
    .where(
      sql`value = ${sql.placeholder("id")} and purpose = 'confirm-email' and expires_at > now()`,
    )
    .prepare("email_link_of"),
);

/** The address that the signed-in person has asked for, while its link still works. */
export async function getPendingEmail(): Promise<{ email: string; expiresAt: Date } | undefined> {
  const { id } = await requireUser();
  const [link] = await emailLinkOf().execute({ id });
  return link?.email && canMail(link.email) ? { ...link, email: link.email } : undefined;
}
