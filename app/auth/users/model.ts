import { type PersonField, user } from "~db/schema";
import { FIELD_NAMES, mapPersonFields, type PersonDetails } from "../person";
import { normalizeRoles } from "../roles";

export interface User extends PersonDetails {
  id: string;
  emailVerified: boolean;
  image?: string;
  createdAt: Date;
  updatedAt: Date;
  isActive: boolean;
  mustChangePassword: boolean;
  lastSignInAt?: Date;
}

export type UserRow = typeof user.$inferSelect;
/** A person's row, and whether they have a password that works. */
export type Account = UserRow & { hasPassword: boolean };
export type Person = Pick<User, "id" | "name" | "email">;

/** The columns that make up a `User`. No other column leaves the auth layer. */
export const userColumns = {
  id: user.id,
  ...(mapPersonFields(FIELD_NAMES, (name) => user[name]) as Pick<typeof user, PersonField>),
  emailVerified: user.emailVerified,
  image: user.image,
  createdAt: user.createdAt,
  updatedAt: user.updatedAt,
  isActive: user.isActive,
  mustChangePassword: user.mustChangePassword,
  lastSignInAt: user.lastSignInAt,
};

export type StoredUser = Pick<UserRow, keyof typeof userColumns>;

const PUBLISHED = Object.keys(userColumns) as (keyof StoredUser)[];

export function toUser(stored: StoredUser): User {
  const values: Partial<Record<keyof User, unknown>> = {};
  for (const name of PUBLISHED) values[name] = stored[name] ?? undefined;
  values.roles = normalizeRoles(stored.roles);
  return values as User;
}

export function hasPasswordEnded({ passwordEndsAt }: Pick<UserRow, "passwordEndsAt">): boolean {
  return passwordEndsAt !== null && passwordEndsAt <= new Date();
}
