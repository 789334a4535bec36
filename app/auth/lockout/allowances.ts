import { eq, type SQL, sql } from "drizzle-orm";
import ipaddr from "ipaddr.js";
import type { Words } from "~/languages/i18n";
import { commitBatch, db } from "~/platform/database";
import { lockStatement } from "~/platform/locks";
import { requestContext } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { throttleHit } from "~db/schema";
import { AuthError } from "../errors";

/** At most `limit` attempts in any `minutes`, for one `subject`. */
export interface AttemptLimit {
  name: string;
  subject: string;
  limit: number;
  minutes: number;
  /** The limit applies only while this SQL condition holds. */
  onlyIf?: SQL;
}

interface Attempt {
  allowances: AttemptLimit[];
  account?: string;
  /** What the person can do instead of waiting. */
  remedy?: string;
  /** The attempt is still being checked. If it succeeds, it is taken off the count. */
  isPending?: boolean;
}

/** An attempt that is still pending after this long, as when its process died, counts as a failure. */
const PENDING_SECONDS = 10;
const RETRY_MS = 40;
const MAX_RETRIES = 100;

export const throttleKey = ({ name, subject }: AttemptLimit): string => `${name}:${subject}`;

/** The client's address or, for IPv6, its /64, since one customer has that whole range. */
export function clientNetwork(): string {
  const { address } = requestContext();
  if (!ipaddr.IPv6.isValid(address)) return address;
  const prefix = ipaddr.IPv6.parse(address).parts.slice(0, 4);
  return `${prefix.map((part) => part.toString(16)).join(":")}::/64`;
}

export function tooManyAttempts(
  limit: string,
  seconds: number,
  { cause = "Too many attempts", remedy }: { cause?: Words; remedy?: string } = {},
): AuthError {
  const retryAfterSeconds = Math.ceil(seconds);
  log("warn", "Throttled", { limit, retry_after_seconds: retryAfterSeconds });
  const minutes = Math.ceil(seconds / 60);
  const message: Words = (i18n) => {
    const wait = i18n.t("Try again in {minutes, plural, one {# minute} other {# minutes}}", {
      minutes,
    });
    return [i18n.t(cause), wait, remedy && i18n.t(remedy)].filter(Boolean).join(". ");
  };
  return new AuthError("AUTH_TOO_MANY_ATTEMPTS", { message, retryAfterSeconds });
}

type Use = {
  name: string;
  isFull: boolean;
  /** Returns the seconds until the limit lifts, counting only attempts that have already failed. */
  seconds: number | null;
};

/**
 * The statement that reads how far each limit is used and, if none is reached, counts this attempt
 * against them all.
 */
function countStatement(attemptId: string, { allowances, account, isPending }: Attempt): SQL {
  const wanted = allowances.map(
    (each) =>
      sql`(${each.name}::text, ${throttleKey(each)}::text, ${each.limit}::int, ${each.minutes}::float8, ${each.onlyIf ?? sql`true`})`,
  );
  return sql`
    with used as (
      select name, wanted.key, wanted.allowance, minutes, count(hit.key) >= wanted.allowance as is_full,
        (array_agg(hit.expires_at order by hit.expires_at desc)
          filter (where (hit.pending_until > now()) is not true))[wanted.allowance] as reopens_at
      from (values ${sql.join(wanted, sql`, `)}) wanted (name, key, allowance, minutes, applies)
      left join ${throttleHit} hit on hit.key = wanted.key and hit.expires_at > now()
      where applies
      group by 1, 2, 3, 4
    ), counted as (
      insert into ${throttleHit} (attempt_id, account, key, allowance, pending_until, expires_at)
      select ${attemptId}::uuid, ${account ?? null}::text, key, allowance,
        now() + make_interval(secs => ${isPending ? PENDING_SECONDS : null}), now() + make_interval(secs => minutes * 60)
      from used where not exists (select from used where is_full)
    )
    select name, is_full as "isFull", extract(epoch from reopens_at - clock_timestamp())::float8 as seconds
    from used order by seconds desc nulls last`;
}

/**
 * Counts the attempt, or throws if a limit is reached. Returns false if that depends on attempts
 * that are still being checked.
 */
async function tryToCount(attemptId: string, attempt: Attempt): Promise<boolean> {
  const uses = await commitBatch<Use>(
    lockStatement(...attempt.allowances.map(throttleKey)),
    countStatement(attemptId, attempt),
  );
  const [{ name = "", seconds } = {}] = uses;
  if (seconds && seconds > 0) throw tooManyAttempts(name, seconds, { remedy: attempt.remedy });
  return !uses.some((use) => use.isFull);
}

/**
 * Counts an attempt before it is made, so that parallel guesses cannot slip under a limit.
 * A refused attempt is not counted, so retrying never lengthens the wait.
 */
export async function countAttempt(attempt: Attempt): Promise<string> {
  const attemptId = crypto.randomUUID();
  for (let retries = 0; retries < MAX_RETRIES; retries++) {
    if (await tryToCount(attemptId, attempt)) return attemptId;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  throw new AuthError("AUTH_BUSY", { retryAfterSeconds: PENDING_SECONDS });
}

export async function uncountAttempt(attemptId: string): Promise<void> {
  await db().delete(throttleHit).where(eq(throttleHit.attemptId, attemptId));
}
