import { isPastLastDay } from "~/platform/access";
import { lastAdminError } from "../admin-change/change";
import type { HandOver } from "../admin-change/hand-overs";
import { findHandOvers, ownerChangeFor } from "../admin-change/hand-overs";
import type { Actor } from "../audit/record";
import type { BulkChoice } from "../bulk-changes";
import { isBulkChange } from "../bulk-changes";
import { watchEndings } from "../endings";
import { invalidInput, isAuthError } from "../errors";
import { requireAdmin } from "../guards/require";
import { findLinkWaits } from "../links/mail";
import { getSession } from "../sessions/current";
import { isAdmin, listAdmins } from "../users/admins";
import type { Account } from "../users/model";
import { toUser, type User } from "../users/model";
import { readAccounts } from "../users/store";
import { checkSelection, withBulkChange } from "./bulk";
import { reasonNotToInvite } from "./invitations";
import { factsOf, toSentences, wayInOf } from "./outcome";
import type { AccountPlan } from "./plan";
import { isChanged, planFor, withInvitation, withSecured, withTemporaryPassword } from "./plan";
import { findEndings } from "./save-plans";

export type PreviewedChange = BulkChoice | "secure" | "temporary-password";

/** What a change would do to one person. */
export interface ChangePreview {
  /** The person as they are now. */
  user: User;
  isChanged: boolean;
  /** Why it cannot be done to them. */
  refusal?: string;
  isPastLastDay: boolean;
  /** Whole sentences: what it would end, and whether they could sign in afterwards. */
  points: string[];
}

interface Review {
  plan: AccountPlan;
  refusal?: string;
}

const byId = (accounts: Account[]) => new Map(accounts.map((account) => [account.id, account]));

function planChange(
  account: Account,
  change: PreviewedChange,
  actor: Actor,
  linkWaits: Map<string, number>,
): AccountPlan {
  const plan = planFor(account);
  if (change === "secure") return withSecured(plan);
  if (change === "temporary-password") return withTemporaryPassword(plan, actor);
  if (isBulkChange(change)) return withBulkChange(plan, change);
  const reason =
    change === "invite" ? reasonNotToInvite(account, linkWaits) : "Choose a change to make";
  if (reason) throw invalidInput(reason);
  return withInvitation(plan);
}

/** Plans for each account in turn, leaves out those that would be refused, and gives the admins that remain. */
function reviewEach(
  accounts: Account[],
  admins: Account[],
  actor: Actor,
  planOne: (account: Account) => AccountPlan,
): { reviews: Review[]; adminsAfter: Account[] } {
  let adminsAfter = admins;
  const reviews = accounts.map((account) => {
    try {
      const plan = planOne(account);
      const next = [...adminsAfter.filter(({ id }) => id !== account.id), plan.after].filter(
        isAdmin,
      );
      const refusal = lastAdminError(actor, adminsAfter, next);
      if (refusal) throw refusal;
      adminsAfter = next;
      return { plan };
    } catch (error) {
      if (!isAuthError(error)) throw error;
      return { plan: planFor(account), refusal: error.message };
    }
  });
  return { reviews, adminsAfter };
}

/** The account once its own plan is saved, and anything of theirs that an admin was shown has ended. */
function afterHandOvers({ after }: AccountPlan, handOvers: HandOver[]): Account {
  const ended = handOvers.filter(({ userId, isDeferred }) => userId === after.id && !isDeferred);
  const hasPassword = after.hasPassword && !ended.some(({ what }) => what === "temporary-password");
  return Object.assign({}, after, ...ended.map(ownerChangeFor), { hasPassword });
}

/**
 * Says what one change to all these people would do to each. It takes no lock and writes nothing.
 * An unknown id is left out.
 */
export async function previewChange(
  ids: string[],
  change: PreviewedChange,
): Promise<ChangePreview[]> {
  const actor = await requireAdmin();
  checkSelection(ids);
  const [found, admins] = await Promise.all([readAccounts(ids), listAdmins()]);
  // The admin goes last, as it is they who should stay if they would be the last admin.
  const accounts = found
    .filter(({ erasedAt }) => !erasedAt)
    .sort((a, b) => Number(a.id === actor?.id) - Number(b.id === actor?.id));
  const linkWaits = await findLinkWaits(
    change === "invite" ? accounts.map(({ email }) => email) : [],
  );
  const { reviews, adminsAfter } = reviewEach(accounts, admins, actor, (account) =>
    planChange(account, change, actor, linkWaits),
  );
  const plans = new Map(reviews.map(({ plan }) => [plan.before.id, plan]));
  const [endings, shown] = await Promise.all([
    findEndings([...plans.values()]),
    findHandOvers(
      admins.filter(({ id }) => plans.has(id)),
      adminsAfter,
    ),
  ]);
  // What a person's own plan ends or replaces is no longer there to end with the admin's access.
  const handOvers = shown.filter(({ userId, linkId, what }) => {
    const ends = plans.get(userId)?.ends ?? [];
    return linkId
      ? !ends.includes("links") && !ends.some((each) => each === what)
      : !ends.includes("password");
  });
  const owners = handOvers.map(({ userId }) => userId).filter((id) => !plans.has(id));
  const people = byId([...accounts, ...(owners.length > 0 ? await readAccounts(owners) : [])]);

  const previews = reviews.map(({ plan, refusal }) => {
    const { before } = plan;
    const caused = [
      ...endings.filter(({ userId }) => userId === before.id),
      ...handOvers.filter(({ adminId }) => adminId === before.id),
    ];
    const facts = [...factsOf(caused, false), wayInOf(afterHandOvers(plan, handOvers))];
    return {
      user: toUser(before),
      isPastLastDay: isPastLastDay(before),
      isChanged: isChanged(plan),
      refusal,
      points: refusal ? [] : toSentences(facts, people, actor?.id),
    };
  });
  return previews.sort((a, b) => a.user.name.localeCompare(b.user.name));
}

/**
 * Runs a change, and says in whole sentences which sessions, links and waiting changes of email it
 * ended. An admin may name people, to be told whether each can now sign in.
 */
export async function reportChange<T>(
  change: () => Promise<T>,
  ids: string[] = [],
): Promise<{ result: T; points: string[] }> {
  if (ids.length > 0) await requireAdmin();
  const selfId = (await getSession())?.user.id;
  const { result, endings } = await watchEndings(change);
  const named = [...new Set([...ids, ...endings.map(({ userId }) => userId)])];
  const people = byId(named.length > 0 ? await readAccounts(named) : []);
  const waysIn = ids.flatMap((id) => people.get(id) ?? []).map(wayInOf);
  return { result, points: toSentences([...factsOf(endings, true), ...waysIn], people, selfId) };
}
