import { z } from "zod";
import { isPastLastDay } from "~/platform/access";
import { changeAsAdmin, requirePasswordToShowLinks } from "../admin-change/change";
import { type Actor, recordEvents } from "../audit/record";
import { invalidInput } from "../errors";
import { parseInput } from "../fields";
import { requireAdmin, requireRecentPassword } from "../guards/require";
import { expiryOf } from "../lifetimes";
import { mailLink } from "../links/mail";
import { storePasswordHash } from "../passwords/credentials";
import { hashNewPassword } from "../passwords/policy";
import { FIELD_NAMES, mapPersonFields, newPersonSchema, type PersonDetails } from "../person";
import { toUser, type User, type UserRow } from "../users/model";
import { insertUsers, type NewUser } from "../users/store";
import { claimEmail } from "./take-over";

/** Inserts people, each with one audit row. */
export async function addPeople(actor: Actor, people: NewUser[]): Promise<UserRow[]> {
  const rows = await insertUsers(people);
  await recordEvents(
    rows.map((subject) => ({
      kind: "user_created",
      actor,
      subject,
      changes: {
        ...mapPersonFields(
          FIELD_NAMES.filter((name) => name !== "name" && subject[name] !== null),
          (name) => ({ to: subject[name] }),
        ),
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

export interface InviteUserDTO extends PersonDetails {
  /** Takes the address from a deactivated or ended account, which loses its password. */
  takeOverEmail?: boolean;
}

export interface CreateUserDTO extends InviteUserDTO {
  /** With no password, the person is invited to choose their own. */
  password?: string;
  mustChangePassword?: boolean;
}

const withPasswordSchema = newPersonSchema.extend({
  password: z.string("Enter a password"),
  mustChangePassword: z.boolean().default(false),
});

export async function createUser(data: CreateUserDTO): Promise<User> {
  await requireAdmin();
  if (data.password === undefined) return (await inviteUser(data)).user;
  const { password, ...person } = parseInput(withPasswordSchema, data);
  const hash = await hashNewPassword(password, person);
  await requireRecentPassword();
  return changeAsAdmin(async (actor) => {
    await claimEmail(actor, person.email, data.takeOverEmail === true);
    const passwordShownTo = person.mustChangePassword ? actor?.id : undefined;
    return toUser(await addPerson(actor, { ...person, passwordShownTo }, hash));
  });
}

/** Creates a user and mails their invitation. It returns the `link` only if the link cannot be mailed. */
export function inviteUser(data: InviteUserDTO): Promise<{ user: User; link?: string }> {
  return changeAsAdmin(async (actor) => {
    const person = {
      ...parseInput(newPersonSchema, data),
      invitationExpiresAt: expiryOf("invitation"),
    };
    if (isPastLastDay(person)) {
      throw invalidInput("That day has passed, so an invitation would not work", "accessEndsOn");
    }
    await claimEmail(actor, person.email, data.takeOverEmail === true);
    await requirePasswordToShowLinks([person]);
    const row = await addPerson(actor, person);
    const link = await mailLink("invitation", row, { from: actor, isShown: true });
    return { user: toUser(row), link };
  });
}
