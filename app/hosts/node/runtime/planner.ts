// Staff lists are read and planned in a thread, so that no file can hold up or end the server.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import type { Runtime } from "~/platform/runtime/runtime";

const CAPS = { heapMb: 400, seconds: 20 };
/** A preview is usually followed by more of them, and a warm thread is quicker. */
const IDLE_MS = 60_000;

export function createPlanner(entry: URL, { heapMb, seconds } = CAPS): Runtime["planInThread"] {
  const oneAtATime = pLimit(1);
  let thread: Worker | undefined;
  let idleTimer: NodeJS.Timeout | undefined;

  function stop(): void {
    void thread?.terminate();
    thread = undefined;
  }

  async function plan(request: unknown): Promise<unknown> {
    clearTimeout(idleTimer);
    thread ??= new Worker(entry, { resourceLimits: { maxOldGenerationSizeMb: heapMb } });
    try {
      thread.postMessage(request);
      const [inspection] = await once(thread, "message", {
        signal: AbortSignal.timeout(seconds * 1000),
      });
      idleTimer = setTimeout(stop, IDLE_MS).unref();
      return inspection;
    } catch (error) {
      stop();
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ABORT_ERR" || code === "ERR_WORKER_OUT_OF_MEMORY") return undefined;
      throw error;
    }
  }

  return (request) => oneAtATime(plan, request);
}
