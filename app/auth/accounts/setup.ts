import { z } from "zod";
import { db, transaction } from "~/platform/database";
import { trackGuard } from "~/platform/guard-watch";
import { user } from "~db/schema";
import { hashPassword } from "../better-auth/hashing";
import { nameField, newEmailField, parseInput } from "../fields";
import { createLinks, endLinks, findLink, invalidLink } from "../links/tokens";
import { hashNewPassword } from "../passwords/policy";
import { randomWords } from "../passwords/words";
import { ROLE_LABELS, USER_ROLES, type UserRole } from "../roles";
import { type Credentials, startSession } from "../sign-in/sign-in";
import { findPendingRestore } from "../users/closed";
import type { User } from "../users/model";
import { lockAdminChanges } from "../users/store";
import { addPerson } from "./add";

/** A setup link belongs to no user, so its row has this value in place of a user's id. */
const NO_USER = "";

const ownerSchema = z.object({ name: nameField, email: newEmailField, password: z.string() });

export async function needsSetup(): Promise<boolean> {
  return (await db().select({ id: user.id }).from(user).limit(1)).length === 0;
}

/** Whether a restore has closed sign-in, until `gatehouse reopen`. */
export async function isSignInClosed(): Promise<boolean> {
  return (await findPendingRestore()) !== undefined;
}

/** Makes a first-run setup link. Instances that start together each print one, and using any of them ends the rest. */
export async function createSetupLink(): Promise<string | undefined> {
  if (!(await needsSetup())) return undefined;
  return (await createLinks("setup", [{ id: NO_USER, email: "" }]))[0];
}

export function requireSetupLink(token: string): Promise<void> {
  return trackGuard(async () => {
    if (!(await findLink("setup", token)) || !(await needsSetup())) throw invalidLink("setup");
  });
}

/** Creates the first admin and signs them in. */
export async function completeSetup(
  token: string,
  input: z.input<typeof ownerSchema>,
): Promise<User> {
  await requireSetupLink(token);
  const { password, ...owner } = parseInput(ownerSchema, input);
  const hash = await hashNewPassword(password, owner);
  await transaction(async () => {
    await lockAdminChanges();
    await requireSetupLink(token);
    await endLinks([NO_USER]);
    await addPerson(null, { ...owner, roles: ["admin"] }, hash);
  });
  return startSession({ email: owner.email, password }, { knownHash: hash });
}

/** Gives an empty database an account for each role. Returns undefined if the database already has a user. */
export async function seedAccounts(): Promise<(Credentials & { role: UserRole })[] | undefined> {
  const accounts = await Promise.all(
    USER_ROLES.map(async (role) => {
      const password = (await randomWords(5)).join("-");
      return { role, email: `${role}@staff.invalid`, password, hash: await hashPassword(password) };
    }),
  );
  return transaction(async () => {
    await lockAdminChanges();
    if (!(await needsSetup())) return undefined;
    await endLinks([NO_USER]);
    for (const { role, email, hash } of accounts)
      await addPerson(null, { name: `Sample ${ROLE_LABELS[role]}`, email, roles: [role] }, hash);
    return accounts.map(({ role, email, password }) => ({ role, email, password }));
  });
}
