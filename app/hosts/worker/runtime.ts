import { deliverDueMail } from "~/mail/delivery";
import { MailFailure } from "~/mail/failures";
import { smtpSender } from "~/mail/smtp";
import { MODULES, merged } from "~/modules.server";
import * as finding from "~/platform/finding";
import { awaitGuards } from "~/platform/guard-watch";
import {
  type Config,
  completeConfig,
  OperatorError,
  readSettings,
} from "~/platform/runtime/config";
import { runAsSystem } from "~/platform/runtime/context";
import { logError } from "~/platform/runtime/log";
import { createMetrics } from "~/platform/runtime/metrics";
import type { Logger, LogLevel, Runtime } from "~/platform/runtime/runtime";
import { connect } from "~db/client";
import { toDatabase } from "~db/drizzle";
import { toDriverUrl } from "~db/url";
import { version } from "../../../package.json";
import { hasher } from "./hasher";

export interface Environment extends Record<string, unknown> {
  HYPERDRIVE?: { connectionString: string };
}

const LEVELS = ["debug", "info", "warn", "error", "silent"];
/** `waitUntil` allows 30 seconds. The Cron Trigger sends whatever is left. */
const SEND_FOR_MS = 20_000;

function consoleLogger(config: Config): Logger {
  const at = (level: LogLevel) => (fields: object, msg: string) => {
    if (LEVELS.indexOf(level) < LEVELS.indexOf(config.LOG_LEVEL)) return;
    console.log(JSON.stringify({ level, time: new Date().toISOString(), ...fields, msg }));
  };
  return { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
}

async function noMailServer(): Promise<void> {
  throw new MailFailure("permanent", "SMTP_URL is not set.");
}

function createShared(environment: Environment) {
  const settings = readSettings(environment, merged("settings"));
  if (!settings.APP_URL) throw new OperatorError("APP_URL is required on Workers.");
  const config = completeConfig(settings);
  const url = environment.HYPERDRIVE?.connectionString ?? config.DATABASE_URL;
  if (!url) throw new OperatorError("Bind HYPERDRIVE or set DATABASE_URL.");
  return {
    // A Worker verifies every certificate, and a local server's is seldom signed.
    url: toDriverUrl(url, config, "disable"),
    config,
    hasher,
    modules: MODULES,
    logger: consoleLogger(config),
    version,
    hostChecks: {
      backup: () =>
        finding.unknown(
          "backup",
          "A Worker makes none. Use the database provider's, or schedule gatehouse backup.",
        ),
      disk: () =>
        finding.unknown("disk", "A Worker has none. Watch the database's at its provider."),
    },
    metrics: createMetrics({ exposed: false }),
  };
}

const sharedParts = new WeakMap<Environment, ReturnType<typeof createShared>>();

/** A runtime for one event, since a socket cannot outlive the event that opened it. */
export function openRuntime(
  environment: Environment,
  connections: number,
): {
  runtime: Runtime;
  finish(): Promise<void>;
} {
  const shared = sharedParts.get(environment) ?? createShared(environment);
  sharedParts.set(environment, shared);
  const { config } = shared;
  const { url } = shared;

  const open = (max: number) =>
    connect(url, {
      // Channel binding is dropped, because a Worker cannot see the server's certificate. It always
      // verifies the certificate.
      channel_binding: "disable",
      // Fetching the type catalogue would cost each request a round trip, and Drizzle reads custom types by itself.
      fetch_types: false,
      // A transaction pooler may lose prepared statements, and none promises to follow a pipeline.
      prepare: false,
      max_pipeline: 1,
      // The setting is spelt in full, as Postgres reports it. Otherwise a pooler would set it again
      // before every query.
      connection: { DateStyle: "ISO, MDY" },
      max,
    });
  // A client connects only when it is first used.
  const [db, spare] = [
    toDatabase(open(connections), awaitGuards),
    toDatabase(open(1), awaitGuards),
  ];
  const unfinished: Promise<unknown>[] = [];
  let hasMail = false;
  const runtime: Runtime = {
    ...shared,
    db,
    fastLane: db,
    jobsDb: db,
    spare,
    sendMail: config.SMTP_URL ? smtpSender(config, config.SMTP_URL) : noMailServer,
    wakeOutbox: () => {
      hasMail = true;
    },
    waitUntil: (work) => unfinished.push(work),
    isDraining: () => false,
  };

  /** Finishes what the event left running, sends the mail that it queued, then closes its connections. */
  async function finish(): Promise<void> {
    await Promise.all(unfinished);
    if (hasMail) {
      await runAsSystem(runtime, () =>
        deliverDueMail(AbortSignal.timeout(SEND_FOR_MS)).catch((error) =>
          logError("Mail delivery failed", error),
        ),
      );
    }
    await Promise.all([db, spare].map(({ $client }) => $client.end({ timeout: 1 })));
  }
  return { runtime, finish };
}
