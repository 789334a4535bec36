// Limits on how often something is asked for: whatever a module names, and password resets.

import { inArray } from "drizzle-orm";
import { isAnyOf } from "~/platform/bulk-sql";
import { digest } from "~/platform/crypto";
import { db } from "~/platform/database";
import { trackGuard } from "~/platform/guard-watch";
import { context } from "~/platform/runtime/context";
import { throttleHit } from "~db/schema";
import { type AttemptLimit, clientNetwork, countAttempt, throttleKey } from "./allowances";

export interface RateLimit {
  /** Limits with the same name share one count. */
  name: string;
  max: number;
  perSeconds: number;
  /** What to count by, such as an email address. The default is the client's IP address. */
  key?: string;
}

/** Counts one use, on every instance, or throws `AUTH_TOO_MANY_ATTEMPTS`. A use counts even if its transaction is rolled back. */
export function limitRate({ name, max, perSeconds, key }: RateLimit): Promise<void> {
  return trackGuard(async () => {
    const isSound =
      Number.isInteger(max) && max >= 1 && Number.isFinite(perSeconds) && perSeconds > 0;
    if (!name || !isSound)
      throw new RangeError(
        "limitRate needs a name, a whole max of 1 or more, and perSeconds above 0.",
      );
    if (key === undefined && !context().request)
      throw new RangeError("limitRate needs a key in a job, where there is no client.");
    // The key is hashed, because it may be any length and may be someone's email.
    const subject = digest(JSON.stringify([name, key ?? [clientNetwork()]]));
    await countAttempt({
      allowances: [{ name: `module ${name}`, subject, limit: max, minutes: perSeconds / 60 }],
    });
  });
}

const forEmail = (email: string): AttemptLimit => ({
  name: "resets for an email",
  subject: digest(email),
  limit: 3,
  minutes: 60,
});

/** Limits requests rather than mails, so that unknown addresses are refused just like known ones. */
export async function limitResetRequests(email: string): Promise<void> {
  const fromAddress = {
    name: "resets from an address",
    subject: clientNetwork(),
    limit: 100,
    minutes: 15,
  };
  await countAttempt({ allowances: [forEmail(email), fromAddress] });
}

export async function clearResetRequests(emails: string[]): Promise<void> {
  const { attemptId, key } = throttleHit;
  const attempts = db()
    .select({ attemptId })
    .from(throttleHit)
    .where(isAnyOf(key, emails.map(forEmail).map(throttleKey)));
  await db().delete(throttleHit).where(inArray(attemptId, attempts));
}
