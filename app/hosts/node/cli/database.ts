import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { OperatorError } from "~/platform/runtime/config";
import { describeChangedMigrations } from "~db/migrate";
import { openBackup } from "../backup/read";
import { restoreBackup } from "../backup/restore";
import { writeBackup } from "../backup/write";
import { migrate } from "../database/migrate";
import { loadSettings } from "../settings/settings";
import { printToStderr, requireExistingDatabase, requireFile, withDatabase } from "./run";

export async function migrateDatabase(): Promise<void> {
  const settings = loadSettings();
  const applied = await withDatabase(settings, async (database) => {
    for (const warning of await describeChangedMigrations(database.patient)) printToStderr(warning);
    return migrate(settings, database);
  });
  console.log(
    applied.length > 0 ? `Applied ${applied.join(", ")}.` : "The database is up to date.",
  );
}

export async function backup(
  file: string,
  options: { force?: boolean; all?: boolean },
): Promise<void> {
  requireExistingDatabase();
  if (!existsSync(dirname(file))) {
    throw new OperatorError(`There is no folder at ${dirname(file)}.`);
  }
  if (existsSync(file) && !options.force) {
    throw new OperatorError(`${file} already exists. Use --force to replace it.`);
  }
  const settings = loadSettings();
  // The embedded database has no other app's tables, so all of its tables are backed up.
  const all = options.all || !settings.DATABASE_URL;
  const left = await withDatabase(settings, ({ patient }) =>
    writeBackup(patient, file, {
      all,
      isStrict: !options.all,
      recipient: settings.BACKUP_RECIPIENT,
      onWarning: printToStderr,
      onTable: (table) => printToStderr(`Saving ${table}…`),
    }),
  );
  if (left.length > 0) {
    const why = all
      ? "this user may not read them"
      : "no migration made them (--all takes them too)";
    printToStderr(`Left out, because ${why}: ${left.join(", ")}.`);
  }
  console.log(`Backed up to ${file}.`);
  if (settings.BACKUP_RECIPIENT) printToStderr("It is encrypted to BACKUP_RECIPIENT.");
}

export async function restore(
  file: string,
  options: { skipUnknown?: boolean; keepSessions?: boolean; identity?: string },
): Promise<void> {
  requireFile(file);
  if (options.identity) requireFile(options.identity);
  const reader = await openBackup(file, options.identity);
  const people = await withDatabase(loadSettings(), async ({ patient }) => {
    await restoreBackup(patient, reader, {
      ...options,
      onTable: (table, isSkipped) =>
        printToStderr(isSkipped ? `Left out ${table}.` : `Loading ${table}…`),
    });
    // The database's date may be a day ahead of the date in `TIME_ZONE`, so one more day is included.
    return patient`select name, email, roles from public."user"
      where is_active and coalesce(access_ends_on >= current_date - 1, true) order by search_text`;
  });
  console.log(`Restored the backup made at ${reader.header.createdAt}.`);
  if (options.keepSessions || people.length === 0) return;
  console.log("These people had access then, and have the passwords and roles of that day:");
  for (const { name, email, roles } of people)
    console.log(`  ${name} <${email}>: ${roles.join(", ")}`);
  console.log(`Sign-in is closed, and the backup's sessions, links and temporary passwords have ended. To open it, naming anyone who has left or whose password was lost since, run:
  gatehouse reopen --deactivate EMAIL --deactivate EMAIL
Then erase again anyone who has been erased since.`);
}
