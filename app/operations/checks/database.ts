import type { Sql } from "postgres";
import { USER_ROLES } from "~/auth/roles";
import { isPermanentAdmin, listAdmins } from "~/auth/users/admins";
import { findPendingRestore } from "~/auth/users/closed";
import { DAY_MS } from "~/platform/durations";
import * as finding from "~/platform/finding";
import type { CheckResult } from "~/platform/runtime/runtime";
import { formatInstantIn } from "~/platform/time";
import { countPeople } from "~/text";
import { OLDEST_POSTGRES } from "~db/client";
import { MIGRATIONS_BY_OWNER, pendingMigrations } from "~db/histories";
import { hasUsers, requireReachableTables } from "~db/inspect";
import { describeChangedMigrations, readJournal, refuseIfNewer } from "~db/migrate";

/** Sessions are renewed once a minute, so more than that shortens or lengthens them noticeably. */
const MAX_DRIFT_SECONDS = 60;

export async function checkDatabase(pool: Sql): Promise<CheckResult> {
  const asked = pool`
    select current_setting('server_version_num')::int / 10000 as version,
      current_setting('transaction_read_only') = 'on' as read_only,
      exists (select from pg_available_extensions where name = 'pg_trgm') as has_trigrams`;
  const [, [server]] = await Promise.all([requireReachableTables(pool), asked]);
  const faults = [
    server?.version < OLDEST_POSTGRES &&
      `Postgres ${server?.version} is too old. Use ${OLDEST_POSTGRES} or later.`,
    server?.read_only &&
      "It is read-only, so nobody can sign in. Point DATABASE_URL at the primary.",
    !server?.has_trigrams &&
      "The extension pg_trgm is missing. Install Postgres's contrib package.",
  ];
  const fault = faults.find(Boolean);
  return fault
    ? finding.broken("database", fault)
    : finding.ok("database", `Postgres ${server?.version} answers, and is not read-only.`);
}

export async function checkMigrations(pool: Sql): Promise<CheckResult> {
  const applied = await readJournal(pool);
  refuseIfNewer(applied);
  const pending = pendingMigrations(applied).map(({ tag }) => tag);
  const [changed] = await describeChangedMigrations(pool);
  if (changed) return finding.advice("migrations", changed);
  if (pending.length === 0) return finding.ok("migrations", "All are applied.");
  return finding.advice(
    "migrations",
    `Not applied yet: ${pending.join(", ")}. Start the server, or run: gatehouse migrate`,
  );
}

export async function checkClock(client: Sql | undefined): Promise<CheckResult> {
  const remedy = "Set the time, and turn on NTP: timedatectl set-ntp true";
  const writtenAt = Math.max(...[...MIGRATIONS_BY_OWNER.values()].flat().map(({ id }) => id));
  if (Date.now() < writtenAt - DAY_MS) {
    return finding.broken(
      "clock",
      `It says ${new Date().toISOString()}, before this release was written. ${remedy}`,
    );
  }
  const [row] = client
    ? await client`select extract(epoch from clock_timestamp())::float8 as now`
    : [];
  const drift = row ? Math.round(Math.abs(row.now - Date.now() / 1000)) : 0;
  const now = `It is ${formatInstantIn("UTC", new Date())} UTC`;
  if (!row) return finding.unknown("clock", `${now}. There is no database to compare that with.`);
  if (drift <= 5) return finding.ok("clock", `${now}, and the database agrees.`);
  return (drift > MAX_DRIFT_SECONDS ? finding.broken : finding.advice)(
    "clock",
    `It is ${drift} seconds from the database's. ${remedy}`,
  );
}

/** A role that was renamed or removed in the code stays in its holders' rows, where it opens nothing. */
export async function checkRoles(pool: Sql): Promise<CheckResult> {
  const isCurrent =
    (await hasUsers(pool)) && pendingMigrations(await readJournal(pool)).length === 0;
  if (!isCurrent)
    return finding.unknown(
      "roles",
      "They can be checked once the database is migrated and has people.",
    );
  const lost = await pool`
    select role, count(*)::int as people from public."user", unnest(roles) role
    where erased_at is null and role not in ${pool(USER_ROLES)} group by role order by role`;
  if (lost.length === 0) return finding.ok("roles", "Every role that someone holds exists.");
  const which = lost.map(({ role, people }) => `${role} (${countPeople(people)})`);
  return finding.broken(
    "roles",
    `People hold a role that the app does not have: ${which.join(", ")}. Put it back in app/auth/roles.ts, or run: gatehouse replace-role ${lost[0]?.role} NEW_ROLE`,
  );
}

export async function checkSignInIsOpen(): Promise<CheckResult> {
  // The table may be in a migration that has not been applied yet.
  const madeAt = await findPendingRestore().catch(() => undefined);
  return madeAt
    ? finding.broken("sign-in", "It has been closed since a restore. Run: gatehouse reopen")
    : finding.ok("sign-in", "No restore has closed it.");
}

export async function checkAdmins(pool: Sql): Promise<CheckResult> {
  if (!(await hasUsers(pool))) {
    return finding.advice(
      "admins",
      "There is no admin yet. Start the server, and open the link that it prints.",
    );
  }
  if (pendingMigrations(await readJournal(pool)).length > 0)
    return finding.advice("admins", "They can be counted once the database has been migrated.");
  const admins = (await listAdmins()).filter(isPermanentAdmin).length;
  if (admins === 0)
    return finding.broken("admins", "No admin has permanent access. Run: gatehouse create-admin");
  return admins === 1
    ? finding.advice(
        "admins",
        "There is only one. Add a second admin, so that someone can always get in.",
      )
    : finding.ok("admins", `${admins} admins have a password and no last day.`);
}
