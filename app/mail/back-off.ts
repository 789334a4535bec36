// One wait for the whole transport, kept in the database so that every instance keeps to it.
import { and, eq, inArray, isNull, type SQL, sql } from "drizzle-orm";
import { db } from "~/platform/database";
import { outbox, timer } from "~db/schema";

const NAME = "mail transport";

export const isTransportOpen: SQL = sql`not exists (
  select from ${timer} where ${timer.name} = ${NAME} and ${timer.dueAt} > now()
)`;

/** Holds all mail, for twice as long as the last time, and says why on what is waiting. */
export async function holdTransport(reason: string, maxSeconds: number): Promise<void> {
  const wait = sql`least(2 ^ least(${timer.failures}, 20), ${maxSeconds})`;
  await db()
    .insert(timer)
    .values({ name: NAME, failures: 1, dueAt: sql`clock_timestamp() + interval '1 second'` })
    .onConflictDoUpdate({
      target: timer.name,
      set: {
        failures: sql`${timer.failures} + 1`,
        dueAt: sql`clock_timestamp() + make_interval(secs => ${wait})`,
      },
    });
  const unexplained = db()
    .select({ id: outbox.id })
    .from(outbox)
    .where(and(eq(outbox.status, "queued"), isNull(outbox.lastError)))
    .for("update", { skipLocked: true });
  await db().update(outbox).set({ lastError: reason }).where(inArray(outbox.id, unexplained));
}

export async function reopenTransport(): Promise<void> {
  await db().delete(timer).where(eq(timer.name, NAME));
}
