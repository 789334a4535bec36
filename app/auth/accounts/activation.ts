import { changeAsAdmin } from "../admin-change/change";
import { recordEvent } from "../audit/record";
import { clearGuesses } from "../lockout/guesses";
import { lockUser } from "../users/store";
import { withActive, withSecured } from "./plan";
import { changeOneAccount } from "./save-plans";

export async function deactivateUser(id: string): Promise<void> {
  await changeOneAccount(id, (plan) => withActive(plan, false));
}

export async function reactivateUser(id: string): Promise<void> {
  await changeOneAccount(id, (plan) => withActive(plan, true));
}

export function unlockUser(id: string): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const subject = await lockUser(id);
    if (await clearGuesses([subject.email]))
      await recordEvent({ kind: "user_unlocked", actor, subject });
  });
}

/**
 * For a lost phone or a leaked password. The mailbox may be in the wrong hands too, so nothing is
 * mailed, and Forgot password does nothing until an admin has let the person back in.
 */
export async function secureUser(id: string): Promise<void> {
  await changeOneAccount(id, withSecured);
}
