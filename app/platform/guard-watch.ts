// A guard such as `requireRole` returns a promise, so code that forgets to await it runs on as if it
// had passed. To stop that code, each query waits for the guards that were called before it. If a
// guard rejected and nothing handled the rejection, the query fails, and so does the request.
import { setImmediate } from "node:timers/promises";
import { context, findContext, type GuardWatch, runInContext } from "./runtime/context";

/** The error that stops a request whose guard rejected without being awaited. */
export class MissingAwait extends Error {
  readonly refusal: unknown;

  constructor(refusal: unknown) {
    super("A guard refused this request, and nothing awaited it.");
    this.refusal = refusal;
  }
}

type Refusals = GuardWatch["refusals"];

/** Guard rejections so recent that the runtime has not yet said whether they were handled. */
const fresh = new Set<{ refusal: unknown; refusals: Refusals }>();
const reported = new WeakMap<Promise<unknown>, Refusals>();

function noteUnhandled(reason: unknown, promise: Promise<unknown>): void {
  for (const { refusal, refusals } of fresh) {
    if (refusal !== reason) continue;
    refusals.unhandled.set(promise, refusal);
    reported.set(promise, refusals);
  }
}

process.on("rejectionHandled", (promise) => reported.get(promise)?.unhandled.delete(promise));

/** The `unhandledRejection` listener is removed again quickly, because while it is there no other rejection stops the process. */
async function awaitReport(refusal: unknown, refusals: Refusals): Promise<void> {
  const entry = { refusal, refusals };
  if (fresh.add(entry).size === 1) process.on("unhandledRejection", noteUnhandled);
  await setImmediate();
  fresh.delete(entry);
  if (fresh.size === 0) process.off("unhandledRejection", noteUnhandled);
}

function addPending({ pending }: GuardWatch, guard: Promise<void>): void {
  pending.add(guard);
  void guard.then(() => pending.delete(guard));
}

/** Makes a tracker for the guards of work that starts now. Guards that other work calls do not delay it. */
function branch({ pending, refusals }: GuardWatch): GuardWatch {
  const watch: GuardWatch = { pending: new Set(), refusals };
  for (const guard of pending) addPending(watch, guard);
  return watch;
}

/** Runs an access check, and makes the caller's later queries wait for its outcome. */
export function trackGuard<T>(check: () => Promise<T>): Promise<T> {
  const current = context();
  const { guards } = current;
  if (!guards) return check();
  const outcome = runInContext({ ...current, guards: branch(guards) }, check);
  const decided: Promise<void> = outcome.then(
    () => void guards.pending.delete(decided),
    (refusal) => awaitReport(refusal, guards.refusals),
  );
  addPending(guards, decided);
  // The caller gets a separate promise, because the handler above would otherwise count as handling a rejection.
  return outcome.then((value) => value);
}

async function settle({ pending, refusals }: GuardWatch): Promise<void> {
  await Promise.all(pending);
  // A rejection that was reported as unhandled may have been handled since, and the runtime reports that later too.
  if (refusals.unhandled.size > 0) await setImmediate();
  for (const refusal of refusals.unhandled.values()) refusals.failure ??= new MissingAwait(refusal);
  if (refusals.failure) throw refusals.failure;
}

/** Waits for the guards called so far, and fails if one rejected and nothing handled that. Usually there is none to wait for. */
export function awaitGuards(): Promise<void> | undefined {
  const watch = findContext()?.guards;
  const isClear =
    !watch || (watch.pending.size + watch.refusals.unhandled.size === 0 && !watch.refusals.failure);
  return isClear ? undefined : settle(watch);
}

function runWatched<T>(guards: GuardWatch | undefined, work: () => T): Promise<Awaited<T>> {
  return runInContext({ ...context(), guards }, async (): Promise<Awaited<T>> => {
    try {
      return await work();
    } finally {
      await awaitGuards();
    }
  });
}

/**
 * Runs a loader, action or middleware. It finishes only after the guards that it called, and fails
 * if one of them rejects unhandled.
 */
export function watchHandler<T>(work: () => T): Promise<Awaited<T>> {
  return runWatched({ pending: new Set(), refusals: { unhandled: new Map() } }, work);
}

/**
 * Like `watchHandler`, for a transaction. It must not wait for a guard called outside it, which may
 * need the transaction's connection.
 */
export function watchTransaction<T>(work: () => T): Promise<Awaited<T>> {
  const { guards } = context();
  return runWatched(guards && { ...guards, pending: new Set() }, work);
}

/** Runs Gatehouse's own queries without waiting for any guard. */
export function withoutGuardTracking<T>(work: () => T): T {
  const current = context();
  return current.guards ? runInContext({ ...current, guards: undefined }, work) : work();
}
