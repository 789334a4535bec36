// A password reset: asking for a link, an admin's sending one, and using it.

import { z } from "zod";
import { canMail, queueMail } from "~/mail/outbox";
import { adminWillHelpLetter } from "~/mail/templates";
import { hasAccess } from "~/platform/access";
import { rememberBrowser } from "~/platform/http/known-browser";
import { runtime } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { changeAsAdmin, requirePasswordToShowLinks } from "../admin-change/change";
import { type Actor, recordEvent } from "../audit/record";
import { betterAuthResetPassword } from "../better-auth/api";
import { emailField, parseInput } from "../fields";
import { mailLink, requireUnderLinkLimit } from "../links/mail";
import {
  createLinks,
  endLinks,
  lockLink,
  lockLinkRecipient,
  requireLink,
  tidyToken,
} from "../links/tokens";
import { clearGuesses } from "../lockout/guesses";
import { limitResetRequests } from "../lockout/rate-limits";
import { signOutIfOwner, signOutUnlessOwner } from "../sign-in/link-owner";
import { requireSignInOpen } from "../users/closed";
import { type Account, hasPasswordEnded, type UserRow } from "../users/model";
import { hasOpenInvitation } from "../users/status";
import { accountTransaction, lockUserByEmail } from "../users/store";
import { hashChosenPassword, replacePassword } from "./change";

/** Every request takes this long, so that its time does not reveal who has an account. */
const ANSWER_AFTER_MS = 150;

/** Someone who was secured, or whose invitation lapsed or was cancelled, cannot let themselves in. */
function mayReset(person: Account): boolean {
  return !person.securedAt && (hasOpenInvitation(person) || person.hasPassword);
}

/**
 * Lists the request on the admins' Home page. Only someone whose invitation or temporary password
 * has lapsed is also sent a mail.
 */
async function askAnAdmin(person: UserRow): Promise<void> {
  await recordEvent({ kind: "access_requested", actor: null, subject: person });
  const hasLapsed =
    person.invitationExpiresAt || (person.mustChangePassword && hasPasswordEnded(person));
  if (!hasLapsed || person.securedAt) return;
  await queueMail([
    { userId: person.id, to: person.email, letter: adminWillHelpLetter(person.name) },
  ]);
}

/** Mails a reset link. The answer is the same whether or not the address has an account. */
export async function requestPasswordReset(address: string): Promise<void> {
  const { email } = parseInput(z.object({ email: emailField }), { email: address });
  await requireSignInOpen();
  await limitResetRequests(email);
  runtime().metrics.passwordResets.inc();

  const evenTime = new Promise((resolve) => setTimeout(resolve, ANSWER_AFTER_MS));
  await accountTransaction(async () => {
    const person = await lockUserByEmail(email);
    const needsAdmin = person && hasAccess(person) && !mayReset(person);
    if (needsAdmin) await askAnAdmin(person);
    if (!person || !hasAccess(person) || needsAdmin) {
      log("info", "Password reset requested", { email, mailed: false });
      return;
    }
    // A link that cannot be mailed reaches nobody, so it must not end one that an admin handed over.
    await mailLink("reset-password", person, { keepsEarlier: !canMail(email) });
    await recordEvent({ kind: "password_reset_requested", actor: null, subject: person });
  });
  await evenTime;
}

function linkAsAdmin<T>(
  userId: string,
  make: (person: UserRow, actor: Actor) => Promise<T>,
): Promise<T> {
  return changeAsAdmin(async (actor) => {
    const person = await lockLinkRecipient(userId);
    const result = await make(person, actor);
    await recordEvent({ kind: "reset_link_issued", actor, subject: person });
    return result;
  });
}

/** Mails a reset link. Where it cannot be mailed, also returns it to be handed over. */
export function sendResetLink(userId: string): Promise<string | undefined> {
  return linkAsAdmin(userId, async (person, actor) => {
    await requirePasswordToShowLinks([person]);
    await requireUnderLinkLimit(person.email);
    return mailLink("reset-password", person, { from: actor, isShown: true });
  });
}

/** A reset link that is not mailed, for the command line to print. */
export function createResetLink(userId: string): Promise<string> {
  return linkAsAdmin(userId, async (person) => {
    await endLinks([person.id], "reset-password");
    const [link = ""] = await createLinks("reset-password", [person]);
    return link;
  });
}

/** Sets the password of the link's owner, and leaves nobody signed in here. A refused password leaves the link good. */
export async function resetPassword(token: string, password: string): Promise<void> {
  // Hashing is slow, so it comes before the lock. The link is checked again under the lock.
  const { owner } = await requireLink("reset-password", token);
  const hash = await hashChosenPassword(owner, password, { mayKeepOwn: true });
  await accountTransaction(async () => {
    const { owner } = await lockLink("reset-password", token);
    await signOutIfOwner(owner);
    await replacePassword(owner, () => betterAuthResetPassword(tidyToken(token), password, hash));
    await clearGuesses([owner.email]);
    rememberBrowser(owner.email);
    await recordEvent({ kind: "password_reset", actor: owner, subject: owner });
  });
  await signOutUnlessOwner(owner);
}
