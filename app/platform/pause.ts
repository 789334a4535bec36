// Long work shares one thread with everyone's session checks, so it lets them in every millisecond.
import { setImmediate } from "node:timers/promises";

const TURN_MS = 1;

let turnBegan = performance.now();

const isTurnOver = () => performance.now() - turnBegan > TURN_MS;

/** Lets other requests run, if this one has had the thread for a while. */
export async function yieldToEventLoop(): Promise<void> {
  if (!isTurnOver()) return;
  await setImmediate();
  turnBegan = performance.now();
}

/** `Array.map`, for a list long enough to hold others up. */
export async function mapYielding<In, Out>(
  items: readonly In[],
  convert: (item: In, at: number) => Out,
): Promise<Out[]> {
  const results: Out[] = [];
  for (const [at, item] of items.entries()) {
    results.push(convert(item, at));
    if (isTurnOver()) await yieldToEventLoop();
  }
  return results;
}

/** Stops waiting for `work` after this long, and throws. The work itself cannot be stopped. */
export async function withTimeout<T>(seconds: number, work: Promise<T>): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const tooLong = new Promise<never>((_resolve, reject) => {
    const error = new Error(`It did not finish within ${seconds} seconds.`);
    timer = setTimeout(() => reject(error), seconds * 1000);
  });
  return Promise.race([work, tooLong]).finally(() => clearTimeout(timer));
}
