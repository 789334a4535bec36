import { z } from "zod";
import { type Actor, recordEvents } from "../audit/record";
import { invalidInput } from "../errors";
import { dayField, emailField, nameField, parseInput, phoneField, rolesField } from "../fields";
import { requireAdmin } from "../guards";
import { mailLink } from "../links/mail";
import { expiryOf } from "../links/tokens";
import { storePasswordHash } from "../passwords/credentials";
import { hashNewPassword } from "../passwords/policy";
import type { UserRole } from "../roles";
import { changeAsAdmin } from "./admin-change";
import { hasEnded, toUser, type User, type UserRow } from "./model";
import { insertUsers, type NewUser } from "./store";

export interface InviteUserDTO {
  email: string;
  name: string;
  roles: UserRole[];
  phone?: string;
  /** The last day of access, as YYYY-MM-DD. */
  accessEndsOn?: string;
}

export interface CreateUserDTO extends InviteUserDTO {
  /** Without one, the person is invited to choose their own. */
  password?: string;
  mustChangePassword?: boolean;
}

export const personSchema = z.object({
  name: nameField,
  email: emailField,
  roles: rolesField,
  phone: phoneField.optional().transform((phone) => phone || undefined),
  accessEndsOn: dayField.optional(),
});

const withPasswordSchema = personSchema.extend({
  password: z.string("Enter a password"),
  mustChangePassword: z.boolean().default(false),
});

/** Inserts people, each with one audit row. */
export async function addPeople(actor: Actor, people: NewUser[]): Promise<UserRow[]> {
  const rows = await insertUsers(people);
  await recordEvents(
    rows.map((subject) => ({
      kind: "user_created",
      actor,
      subject,
      changes: {
        email: { to: subject.email },
        roles: { to: subject.roles },
        ...(subject.phone && { phone: { to: subject.phone } }),
        ...(subject.accessEndsOn && { accessEndsOn: { to: subject.accessEndsOn } }),
        ...(subject.invitationExpiresAt && { invited: { to: true } }),
        ...(subject.mustChangePassword && { mustChangePassword: { to: true } }),
      },
    })),
  );
  return rows;
}

export async function addPerson(
  actor: Actor,
  person: NewUser,
  passwordHash?: string,
): Promise<UserRow> {
  const [row] = await addPeople(actor, [person]);
  if (!row) throw new Error("The insert returned no row.");
  if (passwordHash) await storePasswordHash(row.id, passwordHash);
  return row;
}

export async function createUser(data: CreateUserDTO): Promise<User> {
  if (data.password === undefined) return (await inviteUser(data)).user;
  await requireAdmin();
  const { password, ...person } = parseInput(withPasswordSchema, data);
  const hash = await hashNewPassword(password, person);
  return toUser(await changeAsAdmin((actor) => addPerson(actor, person, hash)));
}

/** Creates someone and mails their invitation. `link` is there only where mail is not set up. */
export function inviteUser(data: InviteUserDTO): Promise<{ user: User; link?: string }> {
  return changeAsAdmin(async (actor) => {
    const person = {
      ...parseInput(personSchema, data),
      invitationExpiresAt: expiryOf("invitation"),
    };
    if (hasEnded(person)) {
      throw invalidInput("That day has passed, so an invitation would not work", "accessEndsOn");
    }
    const row = await addPerson(actor, person);
    return { user: toUser(row), link: await mailLink("invitation", row) };
  });
}
