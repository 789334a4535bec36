import { z } from "zod";
import { canMail } from "~/mail/outbox";
import type { PersonField } from "~db/schema";
import { changeAsAdmin } from "../admin-change/change";
import { describeChanges } from "../audit/describe";
import type { Actor } from "../audit/record";
import { newEmailField, parseInput, roleField } from "../fields";
import { requireRecentPassword } from "../guards/require";
import { FIELD_NAMES, mapPersonFields, parsePersonEdit, type UpdateUserDTO } from "../person";
import type { UserRole } from "../roles";
import { type FormValue, refuseIfStale } from "../stale-edit";
import { type Account, toUser, type User, type UserRow } from "../users/model";
import { lockUser } from "../users/store";
import { askToConfirmEmail } from "./email-change";
import { emptyPlanFor, type PersonEdit, withEdit, withRolesAdded, withRolesRemoved } from "./plan";
import { changeOneAccount, savePlan } from "./save-plans";
import { claimEmail } from "./take-over";

export interface UpdateOptions {
  /** The values the editor started from. If one has changed since, the update is refused. */
  seen?: Partial<Record<PersonField | "id", FormValue>>;
  /** The caller's own new email waits for a mailed link, where one can be mailed, as in their profile. */
  confirmOwnEmail?: boolean;
  /** Takes the new email address from the closed account that holds it, if there is one. */
  takeOverEmail?: boolean;
}

export function refuseStaleEdit(
  person: UserRow,
  edit: PersonEdit,
  { seen = {} }: UpdateOptions,
): void {
  const given = ["id" as const, ...FIELD_NAMES].filter((name) => seen[name] !== undefined);
  const typed = mapPersonFields(
    FIELD_NAMES,
    (name) => (edit[name] === undefined ? person : edit)[name],
  );
  refuseIfStale(
    person,
    { ...typed, seen: Object.fromEntries(given.map((name) => [name, seen[name] ?? null])) },
    {
      mismatch:
        /* i18n */ "This form was opened for someone else, so nothing was saved. Reload the page",
      describe: (changes, i18n) => describeChanges(changes, { i18n }),
    },
  );
}

/** Saves an edit to a locked account. One that changes nothing writes nothing. */
export function applyEdit(actor: Actor, account: Account, edit: PersonEdit): Promise<Account> {
  return savePlan(actor, withEdit(emptyPlanFor(account), edit));
}

export function updateUser(
  id: string,
  data: UpdateUserDTO,
  options: UpdateOptions = {},
): Promise<User> {
  return changeAsAdmin(async (actor) => {
    const edit = parsePersonEdit(FIELD_NAMES, data);
    const person = await lockUser(id);
    refuseStaleEdit(person, edit, options);
    const { email = person.email, ...others } = edit;
    if (email === person.email) return toUser(await applyEdit(actor, person, others));
    await requireRecentPassword();
    await claimEmail(actor, email, options.takeOverEmail === true);
    if (!options.confirmOwnEmail || id !== actor?.id || !canMail(email))
      return toUser(await applyEdit(actor, person, edit));
    parseInput(z.object({ email: newEmailField }), edit);
    await askToConfirmEmail(person, email);
    return toUser(await applyEdit(actor, person, others));
  });
}

function knownRoles(roles: UserRole[]): string[] {
  return parseInput(z.object({ roles: z.array(roleField) }), { roles }).roles;
}

/** Adds to the roles the person has. */
export async function assignRoles(userId: string, roles: UserRole[]): Promise<User> {
  return toUser(await changeOneAccount(userId, (plan) => withRolesAdded(plan, knownRoles(roles))));
}

export async function removeRoles(userId: string, roles: UserRole[]): Promise<User> {
  return toUser(
    await changeOneAccount(userId, (plan) => withRolesRemoved(plan, knownRoles(roles))),
  );
}
