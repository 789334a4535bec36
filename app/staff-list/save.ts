// Carries out a plan's decisions, inside the admin's transaction.

import { sql } from "drizzle-orm";
import { addPeople, type InviteUserDTO } from "~/auth/accounts/add";
import { type AccountPlan, emptyPlanFor, withActive, withEdit } from "~/auth/accounts/plan";
import { savePlans } from "~/auth/accounts/save-plans";
import { passOnAddresses } from "~/auth/accounts/take-over";
import type { Actor } from "~/auth/audit/record";
import { requireRecentPassword } from "~/auth/guards/require";
import { expiryOf } from "~/auth/lifetimes";
import { mailLinks } from "~/auth/links/mail";
import type { Account } from "~/auth/users/model";
import { lockUsers } from "~/auth/users/store";
import { isMadeUp } from "~/mail/outbox";
import { hasAccess, isPastLastDay } from "~/platform/access";
import { isAnyOf } from "~/platform/bulk-sql";
import { db, inBatches } from "~/platform/database";
import { user } from "~db/schema";
import type { Decision } from "./planning/decision";
import type { Offer } from "./planning/offers";

export interface SaveOptions {
  invite?: boolean;
  onProgress?: (created: number, total: number) => void;
}

export interface Uninvited {
  email: string;
  sentence: string;
}

/** How many people are saved together. More would hold up other requests. */
const BATCH_SIZE = 500;

/** Why an invitation would be of no use to this newcomer, if it would not. */
function whyNotInvited(person: InviteUserDTO): string | undefined {
  if (isPastLastDay(person)) return "their last day has passed";
  return isMadeUp(person.email) ? "no mail can reach that address" : undefined;
}

/** Closes each account whose address goes to someone else, and frees the address. */
async function takeAddresses(actor: Actor, decisions: Decision[]): Promise<void> {
  const holders = await lockUsers(
    decisions.flatMap(({ takesAddressFrom }) => takesAddressFrom?.id ?? []),
  );
  const close = (holder: Account) =>
    withActive(emptyPlanFor(holder), holder.isActive && !hasAccess(holder));
  await passOnAddresses(actor, holders.map(close));
}

function planChanges(account: Account, offers: Offer[] = []): AccountPlan {
  const ticked = offers.filter(({ isTicked }) => isTicked);
  // The later offers have the last word on roles.
  const edit = Object.assign({}, ...ticked.map((offer) => offer.edit));
  const isActive = ticked.findLast((offer) => offer.isActive !== undefined)?.isActive;
  return withActive(withEdit(emptyPlanFor(account), edit), isActive ?? account.isActive);
}

async function changeAccounts(actor: Actor, decisions: Decision[]): Promise<void> {
  const changing = decisions.filter(({ action }) => action === "change" || action === "close");
  const offersOf = new Map(changing.map(({ userId = "", offers }) => [userId, offers]));
  const plans: AccountPlan[] = [];
  for (const ids of inBatches([...offersOf.keys()], BATCH_SIZE))
    plans.push(
      ...(await lockUsers(ids)).map((account) => planChanges(account, offersOf.get(account.id))),
    );
  const moving = plans.flatMap(({ before, after }) =>
    before.email === after.email ? [] : before.id,
  );
  if (moving.length > 0) {
    await requireRecentPassword();
    // Postgres checks a unique column row by row, so two people could not swap addresses in one step.
    await db()
      .update(user)
      .set({ email: sql`lower(${user.id}) || '@moving.invalid'` })
      .where(isAnyOf(user.id, moving));
  }
  for (const batch of inBatches(plans, BATCH_SIZE)) await savePlans(actor, batch);
}

async function createPeople(
  actor: Actor,
  newcomers: InviteUserDTO[],
  options: SaveOptions,
): Promise<void> {
  let created = 0;
  for (const batch of inBatches(newcomers, BATCH_SIZE)) {
    const people = batch.map((person) => {
      const isInvited = options.invite && !whyNotInvited(person);
      return { ...person, invitationExpiresAt: isInvited ? expiryOf("invitation") : null };
    });
    const invited = (await addPeople(actor, people)).filter((row) => row.invitationExpiresAt);
    await mailLinks("invitation", invited, { from: actor, keepsEarlier: true });
    created += batch.length;
    options.onProgress?.(created, newcomers.length);
  }
}

/** Returns a sentence about each newcomer whom `invite` passed over. */
export async function saveDecisions(
  actor: Actor,
  decisions: Decision[],
  options: SaveOptions,
): Promise<Uninvited[]> {
  const newcomers = decisions.flatMap(({ action, person }) => (action === "add" && person) || []);
  await takeAddresses(actor, decisions);
  await changeAccounts(actor, decisions);
  await createPeople(actor, newcomers, options);
  return (options.invite ? newcomers : []).flatMap((person) => {
    const [{ name, email }, why] = [person, whyNotInvited(person)];
    return why ? { email, sentence: `${name} (${email}) was not invited: ${why}.` } : [];
  });
}
