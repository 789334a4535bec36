import { z } from "zod";
import { canMail, queueMail } from "~/mail/outbox";
import { emailChangedLetter } from "~/mail/templates";
import { hasAccess } from "~/platform/access";
import type { PersonField } from "~db/schema";
import { changeAsAdmin } from "../admin-change/change";
import { describeChanges } from "../audit/describe";
import { type Actor, type Changes, recordEvent } from "../audit/record";
import { invalidInput } from "../errors";
import { newEmailField, parseInput, roleField } from "../fields";
import { requireRecentPassword } from "../guards/require";
import { endLinks } from "../links/tokens";
import { getPasswordHash } from "../passwords/credentials";
import { endEveryWayIn, endSessionsAndLinks } from "../passwords/end";
import { byField, FIELD_NAMES, parseEdit, type UpdateUserDTO } from "../person";
import { normalizeRoles, type UserRole } from "../roles";
import { endOtherSessions } from "../sign-in/sign-out";
import { type FormValue, refuseIfStale } from "../stale-edit";
import { toUser, type User, type UserRow } from "../users/model";
import { lockUser, writeUser } from "../users/store";
import { askToConfirmEmail } from "./email-change";

/** Undefined leaves a field alone; null clears it. */
export type Edit = Partial<Pick<UserRow, PersonField>>;

export interface UpdateOptions {
  /** The values the editor started from. If one has changed since, the update is refused. */
  seen?: Partial<Record<PersonField | "id", FormValue>>;
  /** The caller's own new email waits for a mailed link, where one can be mailed, as in their profile. */
  confirmOwnEmail?: boolean;
}

export function differences(from: User | UserRow, to: Edit): Changes {
  const changes: Changes = {};
  for (const field of FIELD_NAMES) {
    const [before, after] = [from[field] ?? null, to[field]];
    if (after === undefined) continue;
    if (JSON.stringify(before) !== JSON.stringify(after)) {
      changes[field] = { from: before, to: after };
    }
  }
  return changes;
}

const isEmpty = (changes: Changes) => Object.keys(changes).length === 0;

export function refuseStaleEdit(person: UserRow, edit: Edit, { seen = {} }: UpdateOptions): void {
  const given = ["id" as const, ...FIELD_NAMES].filter((name) => seen[name] !== undefined);
  const typed = byField(FIELD_NAMES, (name) => (edit[name] === undefined ? person : edit)[name]);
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

async function followEmailChange(
  person: UserRow,
  oldEmail: string,
  isOpen: boolean,
): Promise<UserRow> {
  const fresh = { lockedUntil: null, invitationExpiresAt: null, browsersKnownSince: new Date() };
  // A closed account that gets a new address is meant for someone else, so the old password must end.
  if (!isOpen) return writeUser(await endEveryWayIn(person), fresh);
  await endOtherSessions(person.id);
  await endLinks(person.id);
  // Someone with no password never signed in, so their old address may be a typo and a stranger's.
  if (await getPasswordHash(person.id)) {
    const letter = emailChangedLetter(person.name, person.email);
    await queueMail([{ userId: person.id, to: oldEmail, letter }]);
  }
  return writeUser(person, fresh);
}

/**
 * Applies an edit to a locked row, ends the sessions and links that it affects, and audits it. An
 * edit that changes nothing writes nothing.
 */
export async function applyEdit(actor: Actor, before: UserRow, edit: Edit): Promise<UserRow> {
  const changes = differences(before, edit);
  if (isEmpty(changes)) return before;

  if (changes.email) parseInput(z.object({ email: newEmailField }), edit);
  const values = Object.fromEntries(Object.entries(changes).map(([field, { to }]) => [field, to]));
  const edited = await writeUser(before, values);
  const staysOpen = hasAccess(before) && hasAccess(edited);
  // Sessions and links end with access, and none from before may work when it resumes.
  const dated = changes.accessEndsOn && !staysOpen ? await endSessionsAndLinks(edited) : edited;
  const after = changes.email ? await followEmailChange(dated, before.email, staysOpen) : dated;
  const kind = changes.roles ? "roles_changed" : "user_updated";
  await recordEvent({ kind, actor, subject: after, changes });
  return after;
}

export function updateUser(
  id: string,
  data: UpdateUserDTO,
  options: UpdateOptions = {},
): Promise<User> {
  return changeAsAdmin(async (actor) => {
    const edit = parseEdit(FIELD_NAMES, data);
    const person = await lockUser(id);
    refuseStaleEdit(person, edit, options);
    const { email = person.email, ...others } = edit;
    if (email === person.email) return toUser(await applyEdit(actor, person, others));
    await requireRecentPassword();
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

export function addRoles(actor: Actor, person: UserRow, roles: UserRole[]): Promise<UserRow> {
  return applyEdit(actor, person, {
    roles: normalizeRoles([...person.roles, ...knownRoles(roles)]),
  });
}

export function dropRoles(actor: Actor, person: UserRow, roles: UserRole[]): Promise<UserRow> {
  const dropped = knownRoles(roles);
  const kept = normalizeRoles(person.roles.filter((role) => !dropped.includes(role)));
  if (kept.length === 0) throw invalidInput(`${person.name} must keep at least one role`, "roles");
  return applyEdit(actor, person, { roles: kept });
}

/** Adds to the roles the person has. */
export function assignRoles(userId: string, roles: UserRole[]): Promise<User> {
  return changeAsAdmin(async (actor) =>
    toUser(await addRoles(actor, await lockUser(userId), roles)),
  );
}

export function removeRoles(userId: string, roles: UserRole[]): Promise<User> {
  return changeAsAdmin(async (actor) =>
    toUser(await dropRoles(actor, await lockUser(userId), roles)),
  );
}
