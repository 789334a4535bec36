// A backup has the accounts and passwords of its day, those of people who have since left included.
// So after a restore nobody gets in until the operator has looked at who would.

import { db } from "~/platform/database";
import { pendingRestore } from "~db/schema";
import { AuthError } from "../errors";

/** When the backup was made, if one has been restored and sign-in has not been reopened since. */
export async function findPendingRestore(): Promise<Date | undefined> {
  return (await db().select().from(pendingRestore))[0]?.backupMadeAt;
}

export async function requireSignInOpen(): Promise<void> {
  if (await findPendingRestore()) throw new AuthError("AUTH_CLOSED");
}
