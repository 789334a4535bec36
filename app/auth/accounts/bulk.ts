import { isPastLastDay } from "~/platform/access";
import { changeAsAdmin } from "../admin-change/change";
import type { Actor } from "../audit/record";
import { type BulkChange, isBulkChange } from "../bulk-changes";
import { invalidInput } from "../errors";
import type { UserRole } from "../roles";
import type { UserRow } from "../users/model";
import { lockUsers } from "../users/store";
import { setActive } from "./activation";
import { addRoles, applyEdit, dropRoles } from "./edit";

const MAX_SELECTED = 200;

export function checkSelection(ids: string[]): void {
  if (ids.length === 0 || ids.length > MAX_SELECTED)
    throw invalidInput(`Select 1 to ${MAX_SELECTED} people`);
}

export function lockSelection(ids: string[]): Promise<UserRow[]> {
  checkSelection(ids);
  return lockUsers(ids);
}

function applyChange(actor: Actor, person: UserRow, change: BulkChange): Promise<UserRow> {
  const [verb, role] = change.split(":") as [string, UserRole];
  if (verb === "add") return addRoles(actor, person, [role]);
  if (verb === "remove") return dropRoles(actor, person, [role]);
  return setActive(actor, person, verb === "reactivate");
}

/**
 * Changes all of these people or none, and returns how many were not already as asked. When
 * reactivating, `clearLastDay` also clears any last day that has passed.
 */
export function changeUsers(
  ids: string[],
  change: BulkChange,
  { clearLastDay = false }: { clearLastDay?: boolean } = {},
): Promise<number> {
  return changeAsAdmin(async (actor) => {
    if (!isBulkChange(change)) throw invalidInput("Choose a change to make");
    let changed = 0;
    for (const person of await lockSelection(ids)) {
      const isCleared = clearLastDay && change === "reactivate" && isPastLastDay(person);
      const dated = isCleared ? await applyEdit(actor, person, { accessEndsOn: null }) : person;
      if ((await applyChange(actor, dated, change)) !== person) changed++;
    }
    return changed;
  });
}
