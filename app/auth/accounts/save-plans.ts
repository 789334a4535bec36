import { queueMail } from "~/mail/outbox";
import { emailChangedLetter } from "~/mail/templates";
import { allInTransaction } from "~/platform/database";
import { changeAsAdmin } from "../admin-change/change";
import { type Actor, recordEvents } from "../audit/record";
import type { EndedCredential } from "../endings";
import { endLinks, findLinksOf } from "../links/tokens";
import { endPasswords } from "../passwords/credentials";
import { endSessionsOf, findSessionsOf } from "../sessions/end";
import { endOtherSessions } from "../sign-in/sign-out";
import type { Account } from "../users/model";
import { lockUser, writeUsers } from "../users/store";
import { type AccountPlan, type Credential, changesAccount, emptyPlanFor } from "./plan";

const idsEnding = (plans: AccountPlan[], credential: Credential) =>
  plans.flatMap(({ before, ends }) => (ends.includes(credential) ? before.id : []));

/** Someone with no password never signed in, so their old address may be a typo and a stranger's. */
function tellOldAddresses(plans: AccountPlan[]): Promise<void> {
  return queueMail(
    plans
      .filter(({ after, ends }) => ends.includes("other sessions") && after.hasPassword)
      .map(({ before, after }) => ({
        userId: after.id,
        to: before.email,
        letter: emailChangedLetter(after.name, after.email),
      })),
  );
}

/** Carries out plans for locked accounts. It takes the same few round trips for any number of them. */
export async function savePlans(actor: Actor, all: AccountPlan[]): Promise<void> {
  const plans = all.filter(changesAccount);
  const events = plans.flatMap(({ events, after }) =>
    events.map((event) => ({ ...event, actor, subject: after })),
  );
  // `endOtherSessions` reads the caller's session, so it must run before anything that could end that session.
  await endOtherSessions(idsEnding(plans, "other sessions"));
  await writeUsers(plans);
  await allInTransaction([
    endSessionsOf(idsEnding(plans, "sessions")),
    endLinks(idsEnding(plans, "links")),
    endLinks(idsEnding(plans, "invitation"), "invitation"),
    endPasswords(idsEnding(plans, "password")),
    tellOldAddresses(plans),
    recordEvents(events),
  ]);
}

/** Saves one plan, and returns the account as it now is. */
export async function savePlan(actor: Actor, plan: AccountPlan): Promise<Account> {
  await savePlans(actor, [plan]);
  return changesAccount(plan) ? { ...plan.after, updatedAt: new Date() } : plan.after;
}

/** Adds a step to the plan for one person, and saves it as the signed-in admin. */
export function changeOneAccount(
  id: string,
  step: (plan: AccountPlan, actor: Actor) => AccountPlan,
): Promise<Account> {
  return changeAsAdmin(async (actor) =>
    savePlan(actor, step(emptyPlanFor(await lockUser(id)), actor)),
  );
}

/** The sessions and links that `savePlans` would end. */
export async function findCredentialsToEnd(plans: AccountPlan[]): Promise<EndedCredential[]> {
  const found = await Promise.all([
    findSessionsOf(idsEnding(plans, "sessions")),
    findLinksOf(idsEnding(plans, "links")),
    findLinksOf(idsEnding(plans, "invitation"), "invitation"),
  ]);
  return found.flat();
}
