import type { Server } from "node:http";
import { setFlagsFromString } from "node:v8";
import { createSetupLink } from "~/auth/accounts/setup";
import type { App } from "~/hosts/app";
import { JOBS } from "~/modules.server";
import { checkRoles } from "~/operations/checks/database";
import type { Config } from "~/platform/runtime/config";
import { runAsSystem } from "~/platform/runtime/context";
import { describeError } from "~/platform/runtime/log";
import type { Runtime } from "~/platform/runtime/runtime";
import { describeChangedMigrations } from "~db/migrate";
import { dailyBackups } from "../backup/automatic";
import { stopSignal } from "../cli/exit";
import { printQrCode } from "../cli/run";
import { migrate } from "../database/migrate";
import { openDatabase, postgresBinaryOptions } from "../database/open";
import { checkPostgresBinaries } from "../embedded-postgres/check";
import { createLogger } from "../runtime/logger";
import { createRuntime } from "../runtime/runtime";
import { loadConfig } from "../settings/settings";
import type { ServeAssets } from "./assets";
import { startBackground } from "./background";
import { trustedProxies } from "./client-address";
import { listen } from "./http";

interface Parts {
  server: Server;
  app: App;
  serveAssets(config: Config): ServeAssets;
}

async function announce(runtime: Runtime): Promise<void> {
  const setupLink = await runAsSystem(runtime, createSetupLink);
  const lines = [`${runtime.config.APP_NAME} is ready at ${runtime.config.APP_URL}`];
  if (setupLink) lines.push(`Create the first admin with this one-time link: ${setupLink}`);
  console.log(lines.join("\n"));
  if (setupLink) printQrCode(setupLink);
}

/** Serves until asked to stop, then stops everything that it started. */
export async function serve({ server, app, serveAssets }: Parts): Promise<void> {
  // Left alone, V8 lets the heap grow to four times what is live before it collects.
  setFlagsFromString("--heap-growing-percent=50");
  const stopRequested = stopSignal();
  const config = loadConfig();
  // This call may refuse the settings, so it comes before anything is started.
  trustedProxies(config);
  const logger = await createLogger(config.LOG_LEVEL, 1);
  process.on("unhandledRejection", (error) =>
    logger.error({ error: describeError(error) }, "Unhandled rejection"),
  );

  const database = await openDatabase(config, { server: { logger } });
  try {
    if (!config.DATABASE_URL) {
      const { verdict, text } = await checkPostgresBinaries(
        config.DATA_DIR,
        postgresBinaryOptions(config),
      );
      logger[verdict === "ok" ? "info" : "warn"]({ reason: text }, "Embedded Postgres");
    }
    const applied = await migrate(config, database);
    if (applied.length > 0) logger.info({ migrations: applied }, "Database migrated");
    for (const reason of await describeChangedMigrations(database.patient))
      logger.warn({ reason }, "Migration changed");

    const roles = await checkRoles(database.patient);
    if (roles.verdict === "broken") logger.warn({ reason: roles.text }, "Unknown role");

    let isDraining = false;
    const backups = dailyBackups(config, database.patient);
    const base = { ...createRuntime(config, database, logger), backupStatus: backups?.status };
    const background = startBackground(base, JOBS, backups?.runIfDue);
    let drain: (() => Promise<void>) | undefined;
    try {
      const runtime = { ...base, wakeOutbox: background.wakeOutbox, isDraining: () => isDraining };
      drain = await listen(server, runtime, app, serveAssets(config));
      await announce(runtime);
      await stopRequested;
      logger.info({}, "Stopping");
    } finally {
      isDraining = true;
      await Promise.all([drain?.(), background.stop()]);
    }
  } finally {
    await database.close();
  }
}
