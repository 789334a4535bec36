// Ends what lets a person in: their sessions, their links and their password.

import { eq } from "drizzle-orm";
import { db } from "~/platform/database";
import { account } from "~db/schema";
import { endLinks } from "../links/tokens";
import { endSessionsOf } from "../sessions/end";
import type { UserRow } from "../users/model";
import { writeUser } from "../users/store";
import { retirePassword } from "./credentials";

/** Ends every way in that was handed out to a person: their sessions and their links. */
export async function endSessionsAndLinks(person: UserRow): Promise<UserRow> {
  await endSessionsOf(person.id);
  await endLinks(person.id);
  return writeUser(person, { invitationExpiresAt: null });
}

/** Also ends their password, and forgets the browsers that the throttle knows as theirs. */
export async function endEveryWayIn(person: UserRow): Promise<UserRow> {
  const ended = await endSessionsAndLinks(person);
  await retirePassword(person.id, { isKeptForGood: true });
  await db().delete(account).where(eq(account.userId, person.id));
  const now = new Date();
  return writeUser(ended, {
    passwordEndsAt: now,
    mustChangePassword: false,
    browsersKnownSince: now,
  });
}
