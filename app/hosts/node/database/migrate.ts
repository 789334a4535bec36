import { join } from "node:path";
import { OperatorError, type Settings } from "~/platform/runtime/config";
import { describeError } from "~/platform/runtime/log";
import { pendingMigrations } from "~db/histories";
import { hasUsers, requireReachableTables } from "~db/inspect";
import { migrating, readJournal, refuseIfNewer } from "~db/migrate";
import {
  backUpBeforeMigration,
  findBackupBeforeMigration,
  pruneOldBackups,
} from "../backup/automatic";
import { backupFolder } from "../settings/settings";
import type { OpenDatabase } from "./open";

function wayBack(settings: Settings): string {
  const file = findBackupBeforeMigration(settings);
  const backup = file ?? `a before-migration backup from ${backupFolder(settings)}`;
  return `Or go back to before it: stop the server, move ${join(settings.DATA_DIR, "postgres")} aside, and run gatehouse restore ${file ? "" : "with "}${backup}`;
}

/** Backs up before a migration, and returns whether a backup was needed. */
async function backUpFirst(settings: Settings, { patient }: OpenDatabase): Promise<boolean> {
  const applied = await readJournal(patient);
  refuseIfNewer(applied, wayBack(settings));
  if (pendingMigrations(applied).length === 0 || !(await hasUsers(patient))) return false;
  await backUpBeforeMigration(settings, patient, applied).catch((error) => {
    throw new OperatorError(
      `Nothing was migrated, because the backup that comes first failed: ${describeError(error).message}. ` +
        `Make room in ${backupFolder(settings)}, or set BACKUP_DIR.`,
    );
  });
  return true;
}

/** Brings the database up to date, and returns the names of the migrations that it applied. */
export async function migrate(settings: Settings, database: OpenDatabase): Promise<string[]> {
  const isBackedUp = !settings.DATABASE_URL && (await backUpFirst(settings, database));
  const applied = await migrating(database.patient);
  if (isBackedUp) pruneOldBackups(settings, "before-migration");
  await requireReachableTables(database.pool);
  return applied;
}
