import { eq } from "drizzle-orm";
import { db } from "~/platform/database";
import { trackGuard } from "~/platform/guard-watch";
import { log } from "~/platform/runtime/log";
import { session } from "~db/schema";
import { verifyPassword } from "../better-auth/hashing";
import { AuthError, invalidInput } from "../errors";
import { requireSessionStillLive, requireUser } from "../guards/require";
import { limitGuesses } from "../lockout/guesses";
import { getSession, lockBeforeSessionWrite } from "../sessions/current";
import type { Account, Person } from "../users/model";
import { lockUser } from "../users/store";
import { getPasswordHash } from "./credentials";

/** Asks a signed-in person for their password again, and returns the hash it matched. */
export async function confirmPassword(
  person: Person,
  password: string | undefined,
): Promise<string> {
  const field = "currentPassword";
  if (!password) throw invalidInput("Enter your password", field);
  return limitGuesses(person.email, async () => {
    const hash = await getPasswordHash(person.id);
    if (hash && (await verifyPassword(hash, password))) {
      await notePasswordGiven();
      return hash;
    }
    log("warn", "Password confirmation failed", { user_id: person.id });
    throw new AuthError("AUTH_INVALID_CREDENTIALS", {
      message: /* i18n */ "That is not your current password",
      field,
    });
  });
}

/** Locks the signed-in person's account, unless their session has ended since the request began. */
export async function lockOwnAccount(id: string): Promise<Account> {
  const person = await lockUser(id);
  await requireSessionStillLive();
  return person;
}

/** Locks the signed-in person's account, and refuses if their session or password has ended since they confirmed it. */
export async function lockConfirmedUser(id: string, confirmedHash: string): Promise<Account> {
  const person = await lockOwnAccount(id);
  if ((await getPasswordHash(id)) === confirmedHash) return person;
  throw new AuthError("AUTH_SESSION_EXPIRED");
}

/** Records when the password was confirmed, which starts the grace period of `requireRecentPassword`. */
async function notePasswordGiven(): Promise<void> {
  const current = await getSession();
  if (!current) return;
  const thisSession = eq(session.id, current.session.id);
  await lockBeforeSessionWrite();
  await db().update(session).set({ confirmedAt: new Date() }).where(thisSession);
}

/** Takes the signed-in person's password, after which `requireRecentPassword` passes for a while. */
export function confirmOwnPassword(password: string): Promise<void> {
  return trackGuard(async () => {
    await confirmPassword(await requireUser(), password);
  });
}
