import { eq, sql } from "drizzle-orm";
import { timer } from "~db/schema";
import { db, onJobConnections, secondsFromNowSql } from "./database";
import { withLeaseRenewal } from "./lease";
import { describeError, log } from "./runtime/log";

export interface Job {
  name: string;
  everySeconds: number;
  run(): unknown;
}

/**
 * A running job renews its lease for this long at a time. If its instance dies, another takes over.
 */
const LEASE_SECONDS = 20;
const RENEW_MS = 4000;

/** Claims a job that is due. If several instances try at once, only one gets true. */
async function takeTurn(
  name: string,
  { everySeconds }: Job,
  earlySeconds: number,
): Promise<boolean> {
  const dueAt = secondsFromNowSql(LEASE_SECONDS);
  const taken = await db()
    .insert(timer)
    .values({ name, dueAt })
    .onConflictDoUpdate({
      target: timer.name,
      set: { dueAt },
      // A next run that is more than one interval away was set when the job had a longer interval, so
      // the job counts as due.
      setWhere: sql`${timer.dueAt} not between ${secondsFromNowSql(earlySeconds)} and ${secondsFromNowSql(everySeconds + 2 * LEASE_SECONDS)}`,
    });
  return taken.count > 0;
}

/**
 * Runs a job if it is due. `earlySeconds` lets it run a little early, for a host whose timer ticks
 * only about as often as the job.
 */
export async function runIfDue(job: Job, earlySeconds = 0): Promise<void> {
  const name = `job ${job.name}`;
  if (!(await takeTurn(name, job, earlySeconds))) return;
  const began = Date.now();
  const putOff = async (seconds: number) => {
    await db()
      .update(timer)
      .set({ dueAt: secondsFromNowSql(seconds) })
      .where(eq(timer.name, name));
  };
  try {
    await withLeaseRenewal(
      () => putOff(LEASE_SECONDS),
      RENEW_MS,
      async () => onJobConnections(() => job.run()),
    );
    log("debug", "Job done", { job: job.name });
  } catch (error) {
    log("error", "Job failed", { job: job.name, error: describeError(error) });
  }

  await putOff(job.everySeconds - (Date.now() - began) / 1000);
}
