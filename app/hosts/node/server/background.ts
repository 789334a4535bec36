import { setTimeout as sleep } from "node:timers/promises";
import { deliverDueMail } from "~/mail/delivery";
import { sweep } from "~/operations/housekeeping";
import { deliverModuleEvents, listeningModules } from "~/operations/module-events";
import { type Job, runIfDue } from "~/platform/jobs";
import { runAsSystem } from "~/platform/runtime/context";
import { logError } from "~/platform/runtime/log";
import type { Runtime } from "~/platform/runtime/runtime";

const MAIL_POLL_MS = 1000;
const SWEEP_MS = 60_000;
const JOB_CHECK_MS = 10_000;
const HOOK_POLL_MS = 1000;
/** After this long, a hook that has not returned no longer delays the module's next event. */
const HOOK_PATIENCE_SECONDS = 3;
const BACKUP_CHECK_MS = 10_000;
/**
 * Time for a request or a job to finish, or for a mail server to confirm a message that it has been
 * handed. Platforms commonly kill a process 30 seconds after asking it to stop.
 */
export const STOP_WAIT_MS = 20_000;

interface Loop {
  wake(): void;
  stop(): Promise<void>;
}

/** Runs `work` now, on a timer and when woken, but never twice at once. */
function startLoop(
  runtime: Runtime,
  name: string,
  everyMs: number,
  work: (stopped: AbortSignal) => Promise<void>,
): Loop {
  let running: Promise<void> | undefined;
  let isWanted = false;
  const stopping = new AbortController();
  let isFailing = false;

  async function run(): Promise<void> {
    while (isWanted && !stopping.signal.aborted) {
      isWanted = false;
      try {
        await work(stopping.signal);
        isFailing = false;
      } catch (error) {
        // An outage is logged once, and not at every retry.
        if (!isFailing) logError(`${name} failed`, error);
        isFailing = true;
      }
    }
  }

  function wake(): void {
    isWanted = true;
    running ??= runAsSystem(runtime, run).finally(() => {
      running = undefined;
    });
  }

  const timer = setInterval(wake, everyMs);
  wake();
  return {
    wake,
    async stop() {
      stopping.abort();
      clearInterval(timer);
      await Promise.race([running, sleep(STOP_WAIT_MS, undefined, { ref: false })]);
    },
  };
}

export function startBackground(
  runtime: Runtime,
  moduleJobs: Job[] = [],
  backUpIfDue?: () => Promise<void>,
): { wakeOutbox(): void; stop(): Promise<unknown> } {
  const mail = startLoop(runtime, "Mail delivery", MAIL_POLL_MS, deliverDueMail);
  const loops = [mail, startLoop(runtime, "Housekeeping", SWEEP_MS, sweep)];
  for (const job of moduleJobs) {
    const checkMs = Math.min(Math.max(job.everySeconds * 100, 200), JOB_CHECK_MS);
    loops.push(startLoop(runtime, `Scheduling ${job.name}`, checkMs, () => runIfDue(job)));
  }
  for (const module of runAsSystem(runtime, listeningModules)) {
    const deliver = (stop: AbortSignal) =>
      deliverModuleEvents(module, { patience: HOOK_PATIENCE_SECONDS, stop });
    loops.push(startLoop(runtime, `Telling ${module}`, HOOK_POLL_MS, deliver));
  }
  if (backUpIfDue) loops.push(startLoop(runtime, "Backup", BACKUP_CHECK_MS, backUpIfDue));
  return { wakeOutbox: mail.wake, stop: () => Promise.all(loops.map((loop) => loop.stop())) };
}
