import { recordEvent } from "../core/audit/record";
import { mailLink, requireLinkAllowance } from "../core/links/mail";
import { expiryOf, lockLinkRecipient, revokeLinks } from "../core/links/tokens";
import { getPasswordHash } from "../core/passwords/credentials";
import { lockUser, writeUser } from "../core/users/store";
import { invalidInput } from "../errors";
import { changeAsAdmin } from "./admin-change";

/** Mails a new invitation in place of any earlier one. Returns it only where mail is not set up. */
export function sendInvitation(userId: string): Promise<string | undefined> {
  return changeAsAdmin(async (actor) => {
    const subject = await lockLinkRecipient(userId);
    if (await getPasswordHash(userId)) throw invalidInput(`${subject.name} already has a password`);
    await requireLinkAllowance(subject.email);

    await writeUser(subject, { invitationExpiresAt: expiryOf("invitation") });
    await recordEvent({ kind: "invitation_sent", actor, subject });
    return mailLink("invitation", subject);
  });
}

export function cancelInvitation(userId: string): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const subject = await lockUser(userId);
    if (!subject.invitationExpiresAt) {
      throw invalidInput(`${subject.name} has no invitation to cancel`);
    }

    await writeUser(subject, { invitationExpiresAt: null });
    await revokeLinks(userId);
    await recordEvent({ kind: "invitation_cancelled", actor, subject });
  });
}
