import { z } from "zod";
import { runtime } from "~/platform/context";
import { transaction } from "~/platform/database";
import { log } from "~/platform/log";
import { recordEvent } from "../audit/record";
import { emailField, parseInput } from "../fields";
import { mailLink, requireLinkAllowance, secondsUntilNextLink } from "../links/mail";
import { issueLink, lockLinkRecipient, requireLink, spendLink } from "../links/tokens";
import { forgetSession } from "../sessions/current";
import { clearGuesses } from "../throttle/guesses";
import { rememberBrowser } from "../throttle/known-browser";
import { limitResetRequests } from "../throttle/reset-requests";
import { changeAsAdmin } from "../users/admin-change";
import { canSignIn, hasOpenInvitation, type UserRow } from "../users/model";
import { lockUserByEmail } from "../users/store";
import { replacePassword } from "./change";
import { getPasswordHash } from "./credentials";
import { hashNewPassword } from "./policy";

/** Far longer than the writes for a known address, so that the time taken tells nothing. */
const ANSWER_AFTER_MS = 150;

/** Someone whose invitation lapsed or was cancelled cannot let themselves in this way. */
async function mayReset(person: UserRow): Promise<boolean> {
  return (
    canSignIn(person) &&
    (hasOpenInvitation(person) || (await getPasswordHash(person.id)) !== undefined)
  );
}

/** Answers alike whether or not the address has an account. */
export async function requestPasswordReset(address: string): Promise<void> {
  const { email } = parseInput(z.object({ email: emailField }), { email: address });
  await limitResetRequests(email);
  runtime().metrics.passwordResets.inc();

  const evenTime = new Promise((resolve) => setTimeout(resolve, ANSWER_AFTER_MS));
  await transaction(async () => {
    const person = await lockUserByEmail(email);
    if (!person || !(await mayReset(person)) || (await secondsUntilNextLink(email)) > 0) {
      log("info", "Password reset requested", { email, mailed: false });
      return;
    }
    await mailLink("reset-password", person);
    await recordEvent({ kind: "password_reset_requested", actor: null, subject: person });
  });
  await evenTime;
}

/** Sets the password of a link's owner. A refused password leaves the link good. */
export async function choosePassword(
  purpose: "reset-password" | "invitation",
  token: string,
  password: string,
): Promise<UserRow> {
  const hash = await hashNewPassword(password, (await requireLink(purpose, token)).owner);
  return transaction(async () => {
    const { owner } = await spendLink(purpose, token);
    await replacePassword(owner, hash);
    await clearGuesses(owner.email);
    const kind = purpose === "invitation" ? "invitation_accepted" : "password_reset";
    await recordEvent({ kind, actor: owner, subject: owner });
    return owner;
  });
}

export async function resetPassword(token: string, password: string): Promise<void> {
  const owner = await choosePassword("reset-password", token, password);
  rememberBrowser(owner.email);
  forgetSession();
}

function linkAsAdmin<T>(userId: string, make: (person: UserRow) => Promise<T>): Promise<T> {
  return changeAsAdmin(async (actor) => {
    const person = await lockLinkRecipient(userId);
    const result = await make(person);
    await recordEvent({ kind: "reset_link_issued", actor, subject: person });
    return result;
  });
}

/** Mails a reset link. Where mail is not set up, also returns it to be handed over. */
export function sendResetLink(userId: string): Promise<string | undefined> {
  return linkAsAdmin(userId, async (person) => {
    await requireLinkAllowance(person.email);
    return mailLink("reset-password", person);
  });
}

/** A reset link that is not mailed, for the command line to print. */
export function createResetLink(userId: string): Promise<string> {
  return linkAsAdmin(userId, (person) => issueLink("reset-password", person.id));
}
