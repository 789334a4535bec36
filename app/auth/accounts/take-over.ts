import { deleteMailTo } from "~/mail/erase";
import { hasAccess } from "~/platform/access";
import { type Actor, recordEvent } from "../audit/record";
import { AuthError } from "../errors";
import { clearGuesses } from "../lockout/guesses";
import { clearResetRequests } from "../lockout/rate-limits";
import { endEveryWayIn } from "../passwords/end";
import type { User, UserRow } from "../users/model";
import { emailExists, lockUserByEmail, writeUser } from "../users/store";

/** Whose closed account has an address. An `AUTH_EMAIL_EXISTS` error has it as `details.formerOwner`. */
export type FormerOwner = Pick<User, "id" | "name" | "isActive">;

/** Ends all that ties a closed account to its address: credentials, mail and throttle counts. */
export async function releaseEmail(person: UserRow, domain: string): Promise<UserRow> {
  const ended = await endEveryWayIn(person);
  await deleteMailTo(person.id);
  await clearGuesses(person.email);
  await clearResetRequests(person.email);
  return writeUser(ended, { email: `${person.id.toLowerCase()}@${domain}.invalid` });
}

/**
 * Makes sure that a new account can have this address. If a closed account has it, the error says
 * whose that is, unless `takeOver` is set.
 */
export async function claimEmail(actor: Actor, email: string, takeOver: boolean): Promise<void> {
  const owner = await lockUserByEmail(email);
  if (!owner) return;
  if (hasAccess(owner)) throw emailExists();
  if (!takeOver) {
    const formerOwner: FormerOwner = { id: owner.id, name: owner.name, isActive: owner.isActive };
    throw new AuthError("AUTH_EMAIL_EXISTS", { field: "email", formerOwner });
  }
  const subject = await releaseEmail(owner, "passed-on");
  const changes = { email: { from: email, to: null } };
  await recordEvent({ kind: "email_passed_on", actor, subject, changes });
}
