import { availableParallelism } from "node:os";
import { hash, verify } from "@node-rs/argon2";
import pLimit from "p-limit";
import { ARGON2, type Hasher } from "~/platform/runtime/runtime";

/** Leaves a core for requests, and one of libuv's four threads for everything else. */
const CONCURRENCY = Math.max(1, Math.min(availableParallelism() - 1, 3));
/** About two seconds of work. Past that, a prompt 503 is kinder than a longer wait. */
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
