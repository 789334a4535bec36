import { availableParallelism } from "node:os";
import { hash, verify } from "@node-rs/argon2";
import pLimit from "p-limit";
import { ARGON2, type Hasher } from "~/platform/runtime/runtime";

/** Hashing leaves one core free for requests, and one of libuv's four threads for other work. */
const CONCURRENCY = Math.max(1, Math.min(availableParallelism() - 1, 3));
/** The queue holds about two seconds of hashing. Past that, a prompt 503 is better than a longer wait. */
const MAX_WAITING = 100 * CONCURRENCY;

export function createHasher(): Hasher {
  const limit = pLimit(CONCURRENCY);
  return {
    // Argon2id is this library's default variant.
    hash: (password) =>
      hash(password, {
        memoryCost: ARGON2.memoryKiB,
        timeCost: ARGON2.passes,
        parallelism: ARGON2.lanes,
      }),
    verify: (stored, password) => verify(stored, password),
    enqueue: (work) => (limit.pendingCount < MAX_WAITING ? limit(work) : undefined),
  };
}
