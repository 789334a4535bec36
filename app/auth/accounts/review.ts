import { isPastLastDay } from "~/platform/access";
import { lastAdminError } from "../admin-change/change";
import {
  findCredentialsShownToAdmins,
  ownerPatchWhenRevoked,
  type ShownCredential,
} from "../admin-change/hand-overs";
import type { Actor } from "../audit/record";
import { type BulkChoice, isBulkChange } from "../bulk-changes";
import { collectEndedCredentials } from "../endings";
import { invalidInput, isAuthError } from "../errors";
import { requireAdmin } from "../guards/require";
import { findLinkRetryDelays } from "../links/mail";
import { getSession } from "../sessions/current";
import { isAdmin, listAdmins } from "../users/admins";
import { type Account, toUser, type User } from "../users/model";
import { readAccounts } from "../users/store";
import { requireValidSelection, withBulkChange } from "./bulk";
import { reasonNotToInvite } from "./invitations";
import { describeEndedCredentials, describeSignInAbility, groupIntoSentences } from "./outcome";
import {
  type AccountPlan,
  changesAccount,
  emptyPlanFor,
  withInvitation,
  withSecured,
  withTemporaryPassword,
} from "./plan";
import { findCredentialsToEnd } from "./save-plans";

export type PreviewedChange = BulkChoice | "secure" | "temporary-password";

/** What a change would do to one person. */
export interface ChangePreview {
  /** The person as they are now. */
  user: User;
  isChanged: boolean;
  /** Why the change cannot be made to this person. */
  refusal?: string;
  isPastLastDay: boolean;
  /** Sentences that say what the change would end, and whether the person could sign in afterwards. */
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
  const plan = emptyPlanFor(account);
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
      return { plan: emptyPlanFor(account), refusal: error.message };
    }
  });
  return { reviews, adminsAfter };
}

/** The account as it will be after its own plan, and after any of its credentials that an admin saw are revoked. */
function afterHandOvers({ after }: AccountPlan, handOvers: ShownCredential[]): Account {
  const ended = handOvers.filter(({ userId, isDeferred }) => userId === after.id && !isDeferred);
  const hasPassword = after.hasPassword && !ended.some(({ what }) => what === "temporary-password");
  return Object.assign({}, after, ...ended.map(ownerPatchWhenRevoked), { hasPassword });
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
  requireValidSelection(ids);
  const [found, admins] = await Promise.all([readAccounts(ids), listAdmins()]);
  // The acting admin is planned last, so that it is their own change that is refused if no admin would be left.
  const accounts = found
    .filter(({ erasedAt }) => !erasedAt)
    .sort((a, b) => Number(a.id === actor?.id) - Number(b.id === actor?.id));
  const linkWaits = await findLinkRetryDelays(
    change === "invite" ? accounts.map(({ email }) => email) : [],
  );
  const { reviews, adminsAfter } = reviewEach(accounts, admins, actor, (account) =>
    planChange(account, change, actor, linkWaits),
  );
  const plans = new Map(reviews.map(({ plan }) => [plan.before.id, plan]));
  const [endings, shown] = await Promise.all([
    findCredentialsToEnd([...plans.values()]),
    findCredentialsShownToAdmins(
      admins.filter(({ id }) => plans.has(id)),
      adminsAfter,
    ),
  ]);
  // A credential that the person's own plan ends or replaces must not be listed a second time, under
  // the admin who saw it.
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
    const facts = [
      ...describeEndedCredentials(caused, false),
      describeSignInAbility(afterHandOvers(plan, handOvers)),
    ];
    return {
      user: toUser(before),
      isPastLastDay: isPastLastDay(before),
      isChanged: changesAccount(plan),
      refusal,
      points: refusal ? [] : groupIntoSentences(facts, people, actor?.id),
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
  const { result, endings } = await collectEndedCredentials(change);
  const named = [...new Set([...ids, ...endings.map(({ userId }) => userId)])];
  const people = byId(named.length > 0 ? await readAccounts(named) : []);
  const waysIn = ids.flatMap((id) => people.get(id) ?? []).map(describeSignInAbility);
  return {
    result,
    points: groupIntoSentences(
      [...describeEndedCredentials(endings, true), ...waysIn],
      people,
      selfId,
    ),
  };
}
