import { eq, sql } from "drizzle-orm";
import { timer } from "~db/schema";
import { db, inSeconds, onJobConnections } from "./database";
import { whileRenewing } from "./lease";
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

/** Of all the instances that ask when a job is due, one gets true. */
async function takeTurn(
  name: string,
  { everySeconds }: Job,
  earlySeconds: number,
): Promise<boolean> {
  const dueAt = inSeconds(LEASE_SECONDS);
  const taken = await db()
    .insert(timer)
    .values({ name, dueAt })
    .onConflictDoUpdate({
      target: timer.name,
      set: { dueAt },
      // A time further off than one interval was set by a release with a longer one, and counts as
      // due.
      setWhere: sql`${timer.dueAt} not between ${inSeconds(earlySeconds)} and ${inSeconds(everySeconds + 2 * LEASE_SECONDS)}`,
    });
  return taken.count > 0;
}

/** `earlySeconds` is for a host whose own timer ticks only about as often as the job is wanted. */
export async function runIfDue(job: Job, earlySeconds = 0): Promise<void> {
  const name = `job ${job.name}`;
  if (!(await takeTurn(name, job, earlySeconds))) return;
  const began = Date.now();
  const putOff = async (seconds: number) => {
    await db()
      .update(timer)
      .set({ dueAt: inSeconds(seconds) })
      .where(eq(timer.name, name));
  };
  try {
    await whileRenewing(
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
