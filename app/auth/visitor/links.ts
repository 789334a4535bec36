// What the holder of a mailed link can do with it.

import { transaction } from "~/platform/database";
import { applyEdit } from "../core/accounts/edit";
import { replacePassword } from "../core/accounts/replace-password";
import { recordEvent } from "../core/audit/record";
import type { Purpose } from "../core/links/tokens";
import { invalidLink, requireLink, spendLink } from "../core/links/tokens";
import { hashNewPassword } from "../core/passwords/policy";
import { forgetSession } from "../core/sessions/current";
import { startSession } from "../core/sessions/start";
import { clearGuesses } from "../core/throttle/guesses";
import { rememberBrowser } from "../core/throttle/known-browser";
import type { User, UserRow } from "../core/users/model";

/** The email that a link's page shows, so that a password manager files the password under it. */
export async function getLinkEmail(
  purpose: Exclude<Purpose, "setup">,
  token: string,
): Promise<string> {
  const { owner, newEmail } = await requireLink(purpose, token);
  return newEmail ?? owner.email;
}

/** Sets the password of a link's owner. A refused password leaves the link good. */
async function choosePassword(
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

/** Sets the person's first password and signs them in. */
export async function acceptInvitation(token: string, password: string): Promise<User> {
  const { email } = await choosePassword("invitation", token, password);
  return startSession({ email, password });
}

export async function confirmEmailChange(token: string): Promise<void> {
  await transaction(async () => {
    const { owner, newEmail } = await spendLink("confirm-email", token);
    if (!newEmail) throw invalidLink("confirm-email");
    await applyEdit(owner, owner, { email: newEmail });
  });
  forgetSession();
}
