import { z } from "zod";
import type { Actor } from "../audit/record";
import { invalidInput } from "../errors";
import {
  dayField,
  emailField,
  nameField,
  parseInput,
  phoneField,
  roleField,
  rolesField,
} from "../fields";
import { normalizeRoles, type UserRole } from "../roles";
import { changeAsAdmin } from "./admin-change";
import { applyEdit, refuseIfStale, type Seen } from "./edit";
import { toUser, type User, type UserRow } from "./model";
import { lockUser } from "./store";

/** A field left out stays as it is. Null or "" clears `phone` and `accessEndsOn`. */
export interface UpdateUserDTO {
  name?: string;
  email?: string;
  phone?: string | null;
  roles?: UserRole[];
  accessEndsOn?: string | null;
}

export interface UpdateOptions {
  /** The values the editor started from. If one has changed since, the update is refused. */
  seen?: Seen;
}

function clearable(field: z.ZodType<string>) {
  return z.preprocess(
    (value) => (typeof value === "string" ? value.trim() || null : value),
    field.nullish(),
  );
}

export const editSchema = z.object({
  name: nameField.optional(),
  email: emailField.optional(),
  phone: clearable(phoneField),
  roles: rolesField.optional(),
  accessEndsOn: clearable(dayField),
});

export function updateUser(
  id: string,
  data: UpdateUserDTO,
  { seen }: UpdateOptions = {},
): Promise<User> {
  return changeAsAdmin(async (actor) => {
    const edit = parseInput(editSchema, data);
    const person = await lockUser(id);
    refuseIfStale(person, edit, seen);
    return toUser(await applyEdit(actor, person, edit));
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
