// The embedded database's own backups. A hosted one has its provider's, and `gatehouse backup`.

import { existsSync, readdirSync, realpathSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Sql } from "postgres";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "~/platform/durations";
import { OperatorError, type Settings } from "~/platform/runtime/config";
import { describeError, log } from "~/platform/runtime/log";
import type { BackupStatus } from "~/platform/runtime/runtime";
import { findNewerHistory, type MigrationIds } from "~db/histories";
import { hasUsers } from "~db/inspect";
import {
  chownToFolderOwner,
  makePrivateFolder,
  readFileOrEmpty,
  writePrivateFile,
} from "../settings/data-folder";
import { mountPointOf } from "../settings/disk";
import { backupFolder } from "../settings/settings";
import { type BackupFault, lastBackupFault, recordBackupAttempt } from "./last-try";
import { writeBackup } from "./write";

type Kind = "daily" | "before-migration";

const RETRY_MS = 5 * MINUTE_MS;
/** Only files that we named are ever counted or deleted. */
const OUR_NAME = /^(daily|before-migration)-[\dT-]+Z\.backup(?:\.age)?(\.[\w-]+\.part)?$/;

/** Lists the backups that Gatehouse named, newest first. */
function ourFiles(settings: Settings): { path: string; kind?: string; at: number }[] {
  const folder = backupFolder(settings);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder)
    .flatMap((name) => {
      const [isOurs, kind, draft] = OUR_NAME.exec(name) ?? [];
      const path = join(folder, name);
      const file = isOurs && statSync(path, { throwIfNoEntry: false });
      // An empty file is no backup, and is cleared away as an unfinished one is.
      return file ? { path, kind: draft || !file.size ? undefined : kind, at: file.mtimeMs } : [];
    })
    .sort((a, b) => b.at - a.at);
}

/** A file dated in the future, by a wrong clock, must neither delay the next backup nor cause a new one to be pruned. */
const finishedBackups = (settings: Settings) =>
  ourFiles(settings).filter(({ kind, at }) => kind && at < Date.now() + MINUTE_MS);

export const lastBackupFile = (settings: Settings): string | undefined =>
  finishedBackups(settings)[0]?.path;

export function lastBackupAt(settings: Settings): Date | undefined {
  const [last] = finishedBackups(settings);
  return last && new Date(last.at);
}

/** A share that is not mounted leaves no folder, or an empty one on the local disk. */
function prepareFolder(settings: Settings): void {
  const [folder, note] = [backupFolder(settings), join(settings.DATA_DIR, "last-backup-folder")];
  const [lastFolder, lastMount] = readFileOrEmpty(note).split("\n");
  const mountPoint = () => mountPointOf(realpathSync(folder));
  const isGone = () => !existsSync(folder) || mountPoint() !== lastMount;
  if (settings.BACKUP_DIR && lastFolder === folder && isGone())
    throw new OperatorError(
      `BACKUP_DIR ${folder} is not where the last backup was made. Mount its disk again or, to start afresh there, delete ${note}`,
    );
  makePrivateFolder(folder);
  writePrivateFile(note, `${folder}\n${mountPoint()}`);
}

async function backUp(
  settings: Settings,
  client: Sql,
  kind: Kind,
  onWarning?: (text: string) => void,
): Promise<string> {
  const folder = backupFolder(settings);
  prepareFolder(settings);
  for (const file of ourFiles(settings)) {
    if (!file.kind && file.at < Date.now() - HOUR_MS) rmSync(file.path, { force: true });
  }
  const time = new Date().toISOString().replace(/[:.]/g, "");
  const recipient = settings.BACKUP_RECIPIENT;
  const made = join(folder, `${kind}-${time}.backup${recipient ? ".age" : ""}`);
  await writeBackup(client, made, { all: true, recipient, onWarning });
  chownToFolderOwner(made);
  return made;
}

/** Deletes the oldest beyond `BACKUP_KEEP`. Call it only after a success, so that a failure costs no backup. */
export function pruneOldBackups(settings: Settings, kind: Kind): void {
  const past = finishedBackups(settings).filter((file) => file.kind === kind);
  for (const { path } of past.slice(Math.max(settings.BACKUP_KEEP, 1)))
    rmSync(path, { force: true });
}

/** A migration that fails is tried at every restart. Each try's backup replaces the last try's. */
export async function backUpBeforeMigration(
  settings: Settings,
  client: Sql,
  applied: MigrationIds,
): Promise<void> {
  const note = migrationNote(settings);
  const state = JSON.stringify(applied);
  const [lastState, lastFile] = readFileOrEmpty(note).split("\n");
  const made = await backUp(settings, client, "before-migration");
  writePrivateFile(note, `${state}\n${made}`);
  const replaced = lastState === state && ourFiles(settings).find(({ path }) => path === lastFile);
  if (replaced) rmSync(replaced.path, { force: true });
}

const migrationNote = ({ DATA_DIR }: Settings) => join(DATA_DIR, "last-migration-backup");

/** The backup that was taken before the last migration, if this build can open it. */
export function findBackupBeforeMigration(settings: Settings): string | undefined {
  const [state, file] = readFileOrEmpty(migrationNote(settings)).split("\n");
  const isUsable = state && file && existsSync(file) && !findNewerHistory(JSON.parse(state));
  return isUsable ? file : undefined;
}

/**
 * The daily backup's job and status, or undefined if there are to be none. Call `runIfDue` often:
 * it does nothing until one is due.
 */
export function dailyBackups(
  settings: Settings,
  client: Sql,
): { runIfDue(): Promise<void>; status(): BackupStatus } | undefined {
  if (settings.DATABASE_URL || settings.BACKUP_KEEP === 0) return undefined;
  let lastAt: Date | undefined;
  let failedAt = 0;
  const problem = () => {
    const fault = lastBackupFault(settings);
    return fault?.isIncomplete ? undefined : fault?.reason;
  };

  async function runIfDue(): Promise<void> {
    if (Date.now() - failedAt < RETRY_MS) return;
    try {
      lastAt = lastBackupAt(settings);
      const isDue = !lastAt || Date.now() - lastAt.getTime() >= DAY_MS || problem();
      if (!isDue || !(await hasUsers(client))) return;
      let fault: BackupFault | undefined;
      const file = await backUp(settings, client, "daily", (reason) => {
        log("warn", "Backup incomplete", { reason });
        fault = { at: Date.now(), reason, isIncomplete: true };
      });
      pruneOldBackups(settings, "daily");
      recordBackupAttempt(settings, fault);
      log("info", "Backup made", { file });
      lastAt = new Date();
    } catch (error) {
      const reason = describeError(error).message;
      failedAt = Date.now();
      recordBackupAttempt(settings, { at: failedAt, reason });
      log("error", "Backup failed", { reason });
    }
  }
  return { runIfDue, status: () => ({ lastAt, problem: problem() }) };
}
