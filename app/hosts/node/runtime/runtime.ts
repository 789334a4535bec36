import { smtpSender } from "~/mail/smtp";
import { MODULES } from "~/modules.server";
import { awaitGuards } from "~/platform/guard-watch";
import type { Config } from "~/platform/runtime/config";
import { createMetrics } from "~/platform/runtime/metrics";
import type { Logger, Runtime } from "~/platform/runtime/runtime";
import { toDatabase } from "~db/drizzle";
import { version } from "../../../../package.json";
import type { OpenDatabase } from "../database/open";
import { diskSpace } from "../settings/disk";
import { hostChecks } from "./checks";
import { createHasher } from "./hasher";
import { deleteMailFiles, fileSender } from "./mail-files";
import { createPlanner } from "./planner";

/** The planner's entry lies beside the built server. `npm run dev` has no build, so it plans in the main thread. */
const PLANNER_ENTRY = new URL(/* @vite-ignore */ "planner.js", import.meta.url);

/** A runtime with no background work. The server adds that with `startBackground`. */
export function createRuntime(
  config: Config,
  { pool, fastLane, spare, jobs }: OpenDatabase,
  logger: Logger,
): Runtime {
  const db = toDatabase(pool, awaitGuards);
  return {
    config,
    logger,
    db,
    fastLane: fastLane === pool ? db : toDatabase(fastLane, awaitGuards),
    spare: toDatabase(spare, awaitGuards),
    jobsDb: toDatabase(jobs, awaitGuards),
    hasher: createHasher(),
    planInThread: import.meta.env.PROD ? createPlanner(PLANNER_ENTRY) : undefined,
    sendMail: config.SMTP_URL ? smtpSender(config, config.SMTP_URL) : fileSender(config, logger),
    deleteMailFiles: (isUnwanted) => deleteMailFiles(config, isUnwanted),
    metrics: createMetrics({ exposed: true }),
    modules: MODULES,
    wakeOutbox: () => {},
    waitUntil: () => {},
    isDraining: () => false,
    diskSpace: () => diskSpace(config),
    hostChecks: hostChecks(config),
    version,
  };
}
