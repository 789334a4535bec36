import { isAnyOf } from "~/platform/bulk-sql";
import { db, transaction } from "~/platform/database";
import { pendingRestore, user } from "~db/schema";
import { changeAsAdmin } from "../admin-change/change";
import { recordEvent } from "../audit/record";
import { invalidInput } from "../errors";
import { createResetLink } from "../passwords/reset";
import { lockAccounts } from "../users/store";
import { reactivateUser } from "./activation";
import { assignRoles, updateUser } from "./edit";
import { emptyPlanFor, withActive } from "./plan";
import { savePlans } from "./save-plans";

/** Makes a reset link for the command line to print. `makeAdmin` first reopens the account as a permanent admin's. */
export function recoverAccount(
  id: string,
  { makeAdmin }: { makeAdmin?: boolean },
): Promise<string> {
  return transaction(async () => {
    if (makeAdmin) {
      await reactivateUser(id);
      await updateUser(id, { accessEndsOn: null });
      await assignRoles(id, ["admin"]);
    }
    return createResetLink(id);
  });
}

/** Deactivates these people, then opens sign-in after a restore. Returns whether it had been closed. */
export function reopenAfterRestore(leaverEmails: string[]): Promise<boolean> {
  return changeAsAdmin(async (actor) => {
    const leavers = await lockAccounts(isAnyOf(user.email, leaverEmails));
    const unknown = leaverEmails.find((email) => !leavers.some((each) => each.email === email));
    if (unknown) throw invalidInput(`Nobody has the email ${unknown}, so nothing was changed`);
    await savePlans(
      actor,
      leavers.map((leaver) => withActive(emptyPlanFor(leaver), false)),
    );
    const wasClosed = (await db().delete(pendingRestore)).count > 0;
    if (wasClosed) await recordEvent({ kind: "sign_in_reopened", actor });
    return wasClosed;
  });
}
