/**
 * Runs `work`, and calls `renew` at intervals until it is done. A renewal that fails is skipped, and
 * none is still under way when this returns.
 */
export async function withLeaseRenewal<T>(
  renew: () => PromiseLike<unknown>,
  everyMs: number,
  work: () => Promise<T>,
): Promise<T> {
  let renewal: Promise<unknown> | undefined;
  const done = () => {
    renewal = undefined;
  };
  const timer = setInterval(() => {
    renewal ??= Promise.resolve(renew()).then(done, done);
  }, everyMs);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    await renewal;
  }
}
