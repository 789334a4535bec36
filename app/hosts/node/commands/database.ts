import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { OperatorError } from "~/platform/config";
import { openBackup } from "../backup/read";
import { restoreBackup } from "../backup/restore";
import { writeBackup } from "../backup/write";
import { migrate } from "../database";
import { loadSettings } from "../settings";
import { requireData, requireFile, say, withDatabase } from "./run";

export async function migrateDatabase(): Promise<void> {
  const applied = await withDatabase(loadSettings(), migrate);
  console.log(
    applied.length > 0 ? `Applied ${applied.join(", ")}.` : "The database is up to date.",
  );
}

export async function backup(file: string, options: { force?: boolean }): Promise<void> {
  requireData();
  if (!existsSync(dirname(file))) {
    throw new OperatorError(`There is no folder at ${dirname(file)}.`);
  }
  if (existsSync(file) && !options.force) {
    throw new OperatorError(`${file} already exists. Use --force to replace it.`);
  }
  await withDatabase(loadSettings(), ({ patient }) =>
    writeBackup(patient, file, (table) => say(`Saving ${table}…`)),
  );
  console.log(`Backed up to ${file}.`);
}

export async function restore(file: string): Promise<void> {
  requireFile(file);
  const reader = await openBackup(file);
  await withDatabase(loadSettings(), ({ patient }) =>
    restoreBackup(patient, reader, (table) => say(`Loading ${table}…`)),
  );
  console.log(`Restored the backup made at ${reader.header.createdAt}.`);
}
