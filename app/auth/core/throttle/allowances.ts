import { and, desc, eq, gt, inArray, lt, sql } from "drizzle-orm";
import ipaddr from "ipaddr.js";
import { AuthError } from "~/auth/errors";
import { db, lock, transaction } from "~/platform/database";
import { visit } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { countOf } from "~/text";
import { throttleHit } from "~db/schema";

/** At most `limit` attempts in any `minutes`, for one `subject`. */
export interface Allowance {
  name: string;
  subject: string;
  limit: number;
  minutes: number;
}

interface Attempt {
  allowances: Allowance[];
  account?: string;
  /** What someone who is refused can do but wait. */
  remedy?: string;
  /** The attempt may yet succeed and be given back. */
  isPending?: boolean;
}

/** After this, an attempt whose process died counts as a failure. */
const PENDING_SECONDS = 10;
const RETRY_MS = 40;
const MAX_RETRIES = 100;

const keyOf = ({ name, subject }: Allowance) => `${name}:${subject}`;

/** The client's address. One IPv6 customer holds a whole /64. */
export function clientNetwork(): string {
  const { address } = visit();
  if (!ipaddr.IPv6.isValid(address)) return address;
  const prefix = ipaddr.IPv6.parse(address).parts.slice(0, 4);
  return `${prefix.map((part) => part.toString(16)).join(":")}::/64`;
}

export function tooManyAttempts(
  limit: string,
  seconds: number,
  { cause = "Too many attempts", remedy }: { cause?: string; remedy?: string } = {},
): AuthError {
  const retryAfterSeconds = Math.ceil(seconds);
  log("warn", "Throttled", { limit, retry_after_seconds: retryAfterSeconds });
  const message = `${cause}. Try again in ${countOf(Math.ceil(seconds / 60), "minute")}${remedy ? `. ${remedy}` : ""}`;
  return new AuthError("AUTH_TOO_MANY_ATTEMPTS", { message, retryAfterSeconds });
}

/** Returns false if there would be room but for attempts that are still being checked. */
async function hasRoom({ allowances, remedy }: Attempt): Promise<boolean> {
  const hits = await db()
    .select({
      key: throttleHit.key,
      isPending: sql<boolean | null>`${throttleHit.pendingUntil} > now()`,
      secondsLeft: sql<number>`extract(epoch from ${throttleHit.expiresAt} - clock_timestamp())::float8`,
    })
    .from(throttleHit)
    .where(
      and(inArray(throttleHit.key, allowances.map(keyOf)), gt(throttleHit.expiresAt, sql`now()`)),
    )
    .orderBy(desc(throttleHit.expiresAt));

  const uses = allowances.map((allowance) => {
    const all = hits.filter((hit) => hit.key === keyOf(allowance));
    const wait = all.filter((hit) => !hit.isPending)[allowance.limit - 1]?.secondsLeft ?? 0;
    return { name: allowance.name, wait, isFull: all.length >= allowance.limit };
  });
  const [longest] = uses.toSorted((a, b) => b.wait - a.wait);
  if (longest && longest.wait > 0) throw tooManyAttempts(longest.name, longest.wait, { remedy });
  return !uses.some((use) => use.isFull);
}

async function tryToDraw(attemptId: string, attempt: Attempt): Promise<boolean> {
  const { allowances, account, isPending } = attempt;
  await lock(...allowances.map(keyOf));
  if (!(await hasRoom(attempt))) return false;
  const rows = allowances.map((allowance) => ({
    attemptId,
    account,
    key: keyOf(allowance),
    allowance: allowance.limit,
    pendingUntil: isPending ? sql`now() + make_interval(secs => ${PENDING_SECONDS})` : null,
    expiresAt: sql`now() + make_interval(mins => ${allowance.minutes})`,
  }));
  await db().insert(throttleHit).values(rows);
  return true;
}

/**
 * Counts an attempt before it is made, so that parallel guesses cannot slip under a limit.
 * A refused attempt is not counted, so retrying never lengthens the wait.
 */
export async function draw(attempt: Attempt): Promise<string> {
  const attemptId = crypto.randomUUID();
  for (let retries = 0; retries < MAX_RETRIES; retries++) {
    if (await transaction(() => tryToDraw(attemptId, attempt))) return attemptId;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  throw new AuthError("AUTH_BUSY", { retryAfterSeconds: PENDING_SECONDS });
}

export async function keep(attemptId: string): Promise<void> {
  await db()
    .update(throttleHit)
    .set({ pendingUntil: null })
    .where(eq(throttleHit.attemptId, attemptId));
}

export async function giveBack(attemptId: string): Promise<void> {
  await db().delete(throttleHit).where(eq(throttleHit.attemptId, attemptId));
}

export async function sweepHits(): Promise<void> {
  await db().delete(throttleHit).where(lt(throttleHit.expiresAt, sql`now()`));
}
