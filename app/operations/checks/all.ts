// The checks that `doctor` and the System page both make, on every host.

import * as finding from "~/platform/finding";
import type { Config } from "~/platform/runtime/config";
import { runtime } from "~/platform/runtime/context";
import type { Checks, Finding } from "~/platform/runtime/runtime";
import { checkModuleEvents, listeningModules } from "../module-events";
import { checkAdmins, checkClock, checkDatabase, checkMigrations, checkRoles } from "./database";
import { checkHttps } from "./network";

function checkPasswordPrompt({ ADMIN_CONFIRM_SECONDS: seconds }: Config): Finding {
  return seconds
    ? finding.ok("confirm", `Admins give their password again after ${seconds} seconds.`)
    : finding.advice(
        "confirm",
        "Whoever finds an admin's browser open can take over any account. Set ADMIN_CONFIRM_SECONDS=600.",
      );
}

export function databaseChecks(): Checks {
  const pool = runtime().db.$client;
  return {
    database: () => checkDatabase(pool),
    migrations: () => checkMigrations(pool),
    clock: () => checkClock(pool),
    admins: () => checkAdmins(pool),
    roles: () => checkRoles(pool),
    ...(listeningModules().length > 0 && { hooks: checkModuleEvents }),
  };
}

/** The checks that need no database. */
export function settingChecks(config: Config): Checks {
  return {
    https: () => checkHttps(config),
    confirm: () => checkPasswordPrompt(config),
  };
}

/** Runs them all at once. One that throws is reported as broken. */
export function runChecks(checks: Checks): Promise<Finding[]> {
  const run = async ([subject, check]: [string, Checks[string]]) =>
    (async () => check())().catch((error) => finding.fromError(subject, error));
  return Promise.all(Object.entries(checks).map(run));
}
