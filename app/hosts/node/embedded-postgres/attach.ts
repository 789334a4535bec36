import { setTimeout as sleep } from "node:timers/promises";
import type { Sql } from "postgres";
import { OperatorError } from "~/platform/runtime/config";
import { describeError } from "~/platform/runtime/log";
import type { Logger } from "~/platform/runtime/runtime";
import { connect } from "~db/client";
import { isDatabaseUnavailable } from "~db/errors";
import { startCluster, stopCluster } from "./cluster";
import type { BinaryOptions } from "./programs";

// The ids of the advisory locks that track who uses the embedded Postgres. Postgres frees them however
// their holder dies.
const IN_USE = 1;
const SERVING = 2;
const LOCK_SPACE = 0x67617465;

const WATCH_MS = 1000;
const MAX_TRIES = 20;

export interface AttachOptions extends BinaryOptions {
  /** Only `gatehouse serve` passes this. One server may use a data folder, and it restarts Postgres if Postgres stops. */
  server?: { logger: Logger };
}

interface Attachment {
  url: string;
  connection: Sql;
  isLost: boolean;
}

async function attach(
  dataDir: string,
  options: AttachOptions,
  triesLeft = MAX_TRIES,
): Promise<Attachment> {
  const url = await startCluster(dataDir, options);
  const onclose = () => {
    attachment.isLost = true;
  };
  const attachment = {
    url,
    connection: connect(url, { max: 1, max_lifetime: null, onclose }),
    isLost: false,
  };
  try {
    await attachment.connection`select pg_advisory_lock_shared(${LOCK_SPACE}, ${IN_USE})`;
    if (!options.server) return attachment;
    const [lock] =
      await attachment.connection`select pg_try_advisory_lock(${LOCK_SPACE}, ${SERVING}) as taken`;
    if (lock?.taken) return attachment;
    throw new OperatorError(`Another Gatehouse server is already running on DATA_DIR ${dataDir}.`);
  } catch (error) {
    await attachment.connection.end({ timeout: 0 });
    // These errors mean that Postgres is shutting down or recovering from a crash, so connecting is tried again.
    if (!isDatabaseUnavailable(error) || triesLeft === 0) throw error;
    await sleep(100);
    return attach(dataDir, options, triesLeft - 1);
  }
}

async function isLastUser({ connection }: Attachment): Promise<boolean> {
  // Our own shared lock is released first, or two processes that leave together would each wait for
  // the other.
  const [lock] = await connection`select pg_advisory_unlock_shared(${LOCK_SPACE}, ${IN_USE}),
    pg_try_advisory_lock(${LOCK_SPACE}, ${IN_USE}) as taken`.catch(() => []);
  return lock?.taken === true;
}

/**
 * Starts the embedded Postgres, or joins the one that is running: a server's, a command's, or one
 * left behind by a crash. The last process to release it stops it.
 */
export async function attachToEmbeddedPostgres(
  dataDir: string,
  options: AttachOptions,
): Promise<{ url: string; release(): Promise<void> }> {
  let attachment = await attach(dataDir, options);
  const released = new AbortController();

  async function watch(logger: Logger): Promise<void> {
    while (await sleep(WATCH_MS, true, { signal: released.signal }).catch(() => false)) {
      if (!attachment.isLost) continue;
      logger.error({}, "The embedded Postgres stopped; starting it again");
      try {
        await attachment.connection.end({ timeout: 0 });
        attachment = await attach(dataDir, options);
      } catch (error) {
        logger.error({ error: describeError(error) }, "The embedded Postgres did not start");
      }
    }
  }
  const watching = options.server && watch(options.server.logger);

  return {
    url: attachment.url,
    async release() {
      released.abort();
      await watching;
      if (await isLastUser(attachment)) await stopCluster(dataDir);
      await attachment.connection.end({ timeout: 0 });
    },
  };
}
