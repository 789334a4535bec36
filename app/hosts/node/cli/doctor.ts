import { emailField, parseInput } from "~/auth/fields";
import { checkBuiltAccess } from "~/hosts/built-app";
import { databaseChecks, runChecks } from "~/operations/checks/all";
import { checkClock } from "~/operations/checks/database";
import { checkMail, type Delivery, lastDeliveries } from "~/operations/checks/mail";
import { checkHttps } from "~/operations/checks/network";
import { randomToken } from "~/platform/crypto";
import * as finding from "~/platform/finding";
import { type Config, completeConfig } from "~/platform/runtime/config";
import { runAsSystem } from "~/platform/runtime/context";
import type { CheckResult } from "~/platform/runtime/runtime";
import { hasCluster } from "../embedded-postgres/cluster";
import { hostChecks } from "../runtime/checks";
import { createLogger } from "../runtime/logger";
import { createRuntime } from "../runtime/runtime";
import { readEnvironment, toSettings } from "../settings/settings";
import { withDatabase } from "./run";

function report({ verdict, subject, text }: CheckResult): void {
  console.log(`${verdict.padEnd(6)} ${`${subject}:`.padEnd(11)} ${text.replace(/\p{Cc}+/gu, " ")}`);
  if (verdict === "broken") process.exitCode = 1;
}

const SMTP_WAIT_SECONDS = 45;

function checkSettings(): Config | undefined {
  try {
    const { values, warnings } = readEnvironment();
    for (const warning of warnings) report(finding.advice("settings", warning));
    const settings = toSettings(values);
    // `doctor` signs nothing, so it uses a dummy secret. Reading the stored secret would create it if
    // it were missing.
    const standIn = settings.DATABASE_URL ? undefined : randomToken();
    const config = completeConfig({ ...settings, AUTH_SECRET: settings.AUTH_SECRET ?? standIn });
    if (warnings.length === 0) report(finding.ok("settings", "All are valid."));
    return config;
  } catch (error) {
    report(finding.fromError("settings", error));
    return undefined;
  }
}

async function checkData(config: Config): Promise<[CheckResult[], Delivery[]?]> {
  if (!config.DATABASE_URL && !hasCluster(config.DATA_DIR)) {
    const remedy = "Start the server to make one, or run this in the server's folder.";
    const none = finding.advice("database", `There is none in ${config.DATA_DIR} yet. ${remedy}`);
    return [[none, await checkClock(undefined)], []];
  }
  const logger = await createLogger("silent", 2);
  const remedy = config.DATABASE_URL && "Check DATABASE_URL, and that the server is up.";
  const check = () =>
    Promise.all([runChecks(databaseChecks()), lastDeliveries().catch(() => undefined)]);
  return withDatabase(config, (database) =>
    runAsSystem(createRuntime(config, database, logger), check),
  ).catch((error) => [[finding.fromError("database", error, remedy)]]);
}

/** Prints one line for each check. The command fails only if something is broken. */
export async function doctor({ mailTo }: { mailTo?: string }): Promise<void> {
  const to = mailTo === undefined ? undefined : parseInput(emailField, mailTo);
  const config = checkSettings();
  if (!config) return;
  const [findings, deliveries] = await checkData(config);
  findings.forEach(report);
  const mail = () => checkMail(config, { to, waitSeconds: SMTP_WAIT_SECONDS }, deliveries);
  const others = {
    ...hostChecks(config),
    mail,
    https: () => checkHttps(config),
    access: checkBuiltAccess,
  };
  (await runChecks(others)).forEach(report);
}
