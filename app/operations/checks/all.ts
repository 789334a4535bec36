// The checks that `doctor` and the System page both make, on every host.

import * as finding from "~/platform/finding";
import { runtime } from "~/platform/runtime/context";
import type { CheckResult, Checks } from "~/platform/runtime/runtime";
import { checkModuleEvents, listeningModules } from "../module-events";
import {
  checkAdmins,
  checkClock,
  checkDatabase,
  checkMigrations,
  checkRoles,
  checkSignInIsOpen,
} from "./database";

export function databaseChecks(): Checks {
  const pool = runtime().db.$client;
  return {
    database: () => checkDatabase(pool),
    migrations: () => checkMigrations(pool),
    clock: () => checkClock(pool),
    admins: () => checkAdmins(pool),
    "sign-in": checkSignInIsOpen,
    roles: () => checkRoles(pool),
    ...(listeningModules().length > 0 && { hooks: checkModuleEvents }),
  };
}

/** Runs them all at once. One that throws is reported as broken. */
export function runChecks(checks: Checks): Promise<CheckResult[]> {
  const run = async ([subject, check]: [string, Checks[string]]) =>
    (async () => check())().catch((error) => finding.fromError(subject, error));
  return Promise.all(Object.entries(checks).map(run));
}
