// Records why the last daily backup failed, if it did. The record is in a file, for `doctor` and a
// restarted server, and in memory too, as the cause may be a full disk.

import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Settings } from "~/platform/runtime/config";
import { readFileOrEmpty, writePrivateFile } from "../settings/data-folder";

export interface BackupFault {
  at: number;
  reason: string;
  /** A backup was made, but something is missing from it. */
  isIncomplete?: boolean;
}

const unsaved = new Map<string, BackupFault>();

const fileOf = ({ DATA_DIR }: Settings) => join(DATA_DIR, "last-backup-fault");

export function lastBackupFault(settings: Settings): BackupFault | undefined {
  const saved = readFileOrEmpty(fileOf(settings));
  return unsaved.get(fileOf(settings)) ?? (saved.endsWith("}") ? JSON.parse(saved) : undefined);
}

export function recordBackupAttempt(settings: Settings, fault: BackupFault | undefined): void {
  const file = fileOf(settings);
  unsaved.delete(file);
  try {
    if (fault) writePrivateFile(file, JSON.stringify(fault));
    else rmSync(file, { force: true });
  } catch {
    if (fault) unsaved.set(file, fault);
  }
}
