import { isPastLastDay } from "~/platform/access";
import { changeAsAdmin } from "../admin-change/change";
import { type BulkChange, isBulkChange } from "../bulk-changes";
import { invalidInput } from "../errors";
import type { Account } from "../users/model";
import { lockUsers } from "../users/store";
import {
  type AccountPlan,
  changesAccount,
  emptyPlanFor,
  withActive,
  withEdit,
  withRolesAdded,
  withRolesRemoved,
} from "./plan";
import { savePlans } from "./save-plans";

const MAX_SELECTED = 200;

export function requireValidSelection(ids: string[]): void {
  if (ids.length === 0 || ids.length > MAX_SELECTED)
    throw invalidInput(`Select 1 to ${MAX_SELECTED} people`);
}

export function lockSelectedUsers(ids: string[]): Promise<Account[]> {
  requireValidSelection(ids);
  return lockUsers(ids);
}

export function withBulkChange(plan: AccountPlan, change: BulkChange): AccountPlan {
  const [verb, role = ""] = change.split(":");
  if (verb === "add") return withRolesAdded(plan, [role]);
  if (verb === "remove") return withRolesRemoved(plan, [role]);
  return withActive(plan, verb === "reactivate");
}

/**
 * Changes all of these users or none, and returns how many changed. When reactivating,
 * `clearLastDay` also clears a last day that has passed.
 */
export function changeUsers(
  ids: string[],
  change: BulkChange,
  { clearLastDay = false }: { clearLastDay?: boolean } = {},
): Promise<number> {
  return changeAsAdmin(async (actor) => {
    if (!isBulkChange(change)) throw invalidInput("Choose a change to make");
    const plans = (await lockSelectedUsers(ids)).map((account) => {
      const isCleared = clearLastDay && change === "reactivate" && isPastLastDay(account);
      const dated = withEdit(emptyPlanFor(account), isCleared ? { accessEndsOn: null } : {});
      return withBulkChange(dated, change);
    });
    await savePlans(actor, plans);
    return plans.filter(changesAccount).length;
  });
}
