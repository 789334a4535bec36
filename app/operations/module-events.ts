// Runs the modules' `onAccessEnded` and `onRolesChanged`. An event is deleted only once its hook has returned, so one that
// fails, hangs or dies with its process is run again.
import { and, count, eq, gt, inArray, lte, sql } from "drizzle-orm";
import { db, onJobConnections, secondsFromNowSql } from "~/platform/database";
import * as finding from "~/platform/finding";
import { withLeaseRenewal } from "~/platform/lease";
import { withTimeout } from "~/platform/pause";
import { runtime } from "~/platform/runtime/context";
import { describeError, log } from "~/platform/runtime/log";
import type { CheckResult } from "~/platform/runtime/runtime";
import { countPeople } from "~/text";
import { moduleEvent } from "~db/schema";

const LEASE_SECONDS = 20;
const RENEW_MS = 4000;
const GIVE_UP_SECONDS = 60;
const FIRST_RETRY_SECONDS = 5;
const LONGEST_RETRY_SECONDS = 3600;

type ModuleEvent = typeof moduleEvent.$inferSelect;

/** Of all the instances that ask, one gets each event. */
async function claimNext(module: string): Promise<ModuleEvent | undefined> {
  const due = db()
    .select({ id: moduleEvent.id })
    .from(moduleEvent)
    .where(and(eq(moduleEvent.module, module), lte(moduleEvent.dueAt, sql`now()`)))
    .orderBy(moduleEvent.dueAt)
    .limit(1)
    .for("update", { skipLocked: true });
  const [event] = await db()
    .update(moduleEvent)
    .set({ dueAt: secondsFromNowSql(LEASE_SECONDS), attempts: sql`${moduleEvent.attempts} + 1` })
    .where(eq(moduleEvent.id, sql`(${due})`))
    .returning();
  return event;
}

async function deliver({ id, module, hook, userId, attempts }: ModuleEvent): Promise<void> {
  const isThis = eq(moduleEvent.id, id);
  const putOff = (seconds: number) =>
    db()
      .update(moduleEvent)
      .set({ dueAt: secondsFromNowSql(seconds) })
      .where(isThis);
  const run = async () =>
    onJobConnections(() => runtime().modules.get(module)?.[hook]?.({ id: userId }));
  try {
    await withLeaseRenewal(
      () => putOff(LEASE_SECONDS),
      RENEW_MS,
      () => withTimeout(GIVE_UP_SECONDS, run()),
    );
    await db().delete(moduleEvent).where(isThis);
  } catch (error) {
    log("error", "Hook failed", {
      module,
      hook,
      user_id: userId,
      attempts,
      error: describeError(error),
    });
    // If this fails too, the lease runs out instead.
    await putOff(Math.min(FIRST_RETRY_SECONDS * 2 ** (attempts - 1), LONGEST_RETRY_SECONDS)).catch(
      () => {},
    );
  }
}

/** The modules that want to hear when someone's access or roles change. */
export function listeningModules(): string[] {
  return [...runtime().modules].flatMap(([name, hooks]) =>
    hooks.onAccessEnded || hooks.onRolesChanged ? name : [],
  );
}

/** Delivers a module's events in turn. One that takes longer than `patience` goes on beside the next. */
export async function deliverModuleEvents(
  module: string,
  { patience = GIVE_UP_SECONDS + 1, stop }: { patience?: number; stop?: AbortSignal } = {},
): Promise<void> {
  while (!stop?.aborted) {
    const event = await claimNext(module);
    if (!event) return;
    await withTimeout(patience, deliver(event)).catch(() => {});
  }
}

export async function checkModuleEvents(): Promise<CheckResult> {
  const failing = await db()
    .select({ module: moduleEvent.module, hook: moduleEvent.hook, people: count() })
    .from(moduleEvent)
    .where(and(inArray(moduleEvent.module, listeningModules()), gt(moduleEvent.attempts, 1)))
    .groupBy(moduleEvent.module, moduleEvent.hook);
  if (failing.length === 0) return finding.ok("hooks", "No module's hook is failing.");
  const which = failing.map(
    ({ module, hook, people }) => `${hook} keeps failing in ${module} (${countPeople(people)}).`,
  );
  return finding.advice(
    "hooks",
    `${which.join(" ")} It is tried again. The log has "Hook failed", with the cause.`,
  );
}
