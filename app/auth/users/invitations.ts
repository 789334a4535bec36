import { recordEvent } from "../audit/record";
import { invalidInput } from "../errors";
import { mailLink, requireLinkAllowance } from "../links/mail";
import { expiryOf, lockLinkRecipient, revokeLinks } from "../links/tokens";
import { getPasswordHash } from "../passwords/credentials";
import { choosePassword } from "../passwords/reset";
import { startSession } from "../sessions/sign-in";
import { changeAsAdmin } from "./admin-change";
import type { User } from "./model";
import { lockUser, writeUser } from "./store";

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

/** Sets the person's first password and signs them in. */
export async function acceptInvitation(token: string, password: string): Promise<User> {
  const { email } = await choosePassword("invitation", token, password);
  return startSession({ email, password });
}
