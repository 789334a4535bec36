import { deleteMailTo } from "~/mail/erase";
import { hasAccess } from "~/platform/access";
import { allInTransaction } from "~/platform/database";
import type { Actor } from "../audit/record";
import { AuthError } from "../errors";
import { clearGuesses } from "../lockout/guesses";
import { clearResetRequests } from "../lockout/rate-limits";
import type { User } from "../users/model";
import { emailExistsError, lockUserByEmail } from "../users/store";
import { type AccountPlan, emptyPlanFor, withAuditEvent, withEmailReleased } from "./plan";
import { savePlans } from "./save-plans";

/** The closed account that holds an email address. An `AUTH_EMAIL_EXISTS` error has it as `details.formerOwner`. */
export type FormerOwner = Pick<User, "id" | "name" | "isActive">;

/** Deletes what else ties closed accounts to their addresses: their mail and throttle counts. */
export async function forgetAddresses(userIds: string[], emails: string[]): Promise<void> {
  await allInTransaction([deleteMailTo(userIds), clearGuesses(emails), clearResetRequests(emails)]);
}

/** Frees the addresses of accounts that these plans leave closed, for someone else to have. */
export async function passOnAddresses(actor: Actor, plans: AccountPlan[]): Promise<void> {
  if (plans.length === 0) return;
  if (plans.some(({ after }) => hasAccess(after))) throw emailExistsError();
  const passOn = (plan: AccountPlan) =>
    withAuditEvent(withEmailReleased(plan, "passed-on"), "email_passed_on", {
      email: { from: plan.before.email, to: null },
    });
  await savePlans(actor, plans.map(passOn));
  await forgetAddresses(
    plans.map(({ before }) => before.id),
    plans.map(({ before }) => before.email),
  );
}

/**
 * Makes sure that a new account can have this address. If a closed account has it, the error says
 * whose that is, unless `takeOver` is set.
 */
export async function claimEmail(actor: Actor, email: string, takeOver: boolean): Promise<void> {
  const owner = await lockUserByEmail(email);
  if (!owner) return;
  if (!takeOver && !hasAccess(owner)) {
    const formerOwner: FormerOwner = { id: owner.id, name: owner.name, isActive: owner.isActive };
    throw new AuthError("AUTH_EMAIL_EXISTS", { field: "email", formerOwner });
  }
  await passOnAddresses(actor, [emptyPlanFor(owner)]);
}
