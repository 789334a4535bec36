// A savepoint undoes all that its connection did while it was open, locks included, whoever asked
// for it. So while a savepoint is open, everything else in its transaction waits for it.
import { AsyncLocalStorage } from "node:async_hooks";

/** A savepoint that sends nothing for this long is taken to be waiting for what waits for it. */
const STALL_MS = 5000;
const STALL_CHECK_MS = 250;
const STALLED =
  `A query waited for a nested transaction() that did nothing for ${STALL_MS / 1000} seconds. ` +
  "If the nested call awaits that query, await it before the call, or make it inside.";

/** A transaction, or a savepoint in one. */
interface Level {
  /** Set until the savepoint that is open in this level, and all that waits for it, has ended. */
  queue?: Promise<unknown>;
  /** The whole transaction's statements: how many are under way, and when one last ended. */
  activity: { running: number; lastAt: number };
  /** Set once a savepoint has ended. Any work that it left running belongs to this level. */
  successor?: Level;
}

const levels = new AsyncLocalStorage<Level>();

function currentLevel(level = levels.getStore()): Level | undefined {
  return level?.successor ? currentLevel(level.successor) : level;
}

function waitForQueue({ queue, activity }: Level): Promise<unknown> | undefined {
  if (!queue) return undefined;
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      if (activity.running > 0 || Date.now() - activity.lastAt < STALL_MS) return;
      clearInterval(timer);
      reject(new Error(STALLED));
    }, STALL_CHECK_MS);
    queue.then(resolve, reject).finally(() => clearInterval(timer));
  });
}

/** Runs the body of a transaction or savepoint, and waits for any savepoint that it left open. */
export async function inTransactionLevel<T>(work: () => T, isNested: boolean): Promise<Awaited<T>> {
  const outer = isNested ? currentLevel() : undefined;
  const level: Level = { activity: outer?.activity ?? { running: 0, lastAt: 0 } };
  level.activity.lastAt = Date.now();
  try {
    return await levels.run(level, work);
  } finally {
    while (level.queue !== undefined) await waitForQueue(level);
    level.successor = outer;
  }
}

/** Runs `work` once the savepoints and statements that were asked for before it have ended. */
export function queueInTransaction<T>(work: () => PromiseLike<T>): Promise<T> {
  const level = currentLevel();
  if (!level) return Promise.resolve(work());
  const result = Promise.resolve(waitForQueue(level)).then(work);
  const queue: Promise<unknown> = Promise.allSettled([level.queue, result]).then(() => {
    if (level.queue === queue) level.queue = undefined;
  });
  level.queue = queue;
  return result;
}

/** Sends a transaction's statement: at once, unless a savepoint is open beside it. */
export function sendQueued<T>(statement: PromiseLike<T>): Promise<T> {
  const level = currentLevel();
  async function send(): Promise<T> {
    if (!level) return statement;
    level.activity.running++;
    try {
      return await statement;
    } finally {
      level.activity.running--;
      level.activity.lastAt = Date.now();
    }
  }
  return level?.queue === undefined ? send() : queueInTransaction(send);
}
