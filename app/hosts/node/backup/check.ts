import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { DAY_MS, HOUR_MS } from "~/platform/durations";
import * as finding from "~/platform/finding";
import type { Config } from "~/platform/runtime/config";
import type { CheckResult } from "~/platform/runtime/runtime";
import { formatInstantIn } from "~/platform/time";
import { nearestExistingPath } from "../settings/disk";
import { backupFolder } from "../settings/settings";
import { lastBackupAt } from "./automatic";
import { createEncrypter } from "./encryption";
import { lastBackupFault } from "./last-try";

function requireWritable(folder: string): void {
  if (!existsSync(folder)) requireWritable(dirname(folder));
  else if (!statSync(folder).isDirectory()) throw new Error(`${folder} is not a folder`);
  else accessSync(folder, constants.W_OK);
}

export function checkBackups(config: Config): CheckResult {
  try {
    if (config.BACKUP_RECIPIENT) createEncrypter(config.BACKUP_RECIPIENT);
  } catch (error) {
    return finding.fromError("backup", error);
  }
  const byHand = "Schedule gatehouse backup, unless something else backs the database up.";
  if (config.DATABASE_URL)
    return finding.unknown(
      "backup",
      `Only the embedded database backs itself up, so this cannot be told from here. ${byHand}`,
    );
  if (config.BACKUP_KEEP === 0)
    return finding.advice("backup", `BACKUP_KEEP is 0, so there are no daily ones. ${byHand}`);
  const folder = backupFolder(config);
  try {
    requireWritable(folder);
  } catch (error) {
    return finding.fromError(
      "backup",
      error,
      "Set BACKUP_DIR to a folder that this user may write to.",
    );
  }
  const [last, fault] = [lastBackupAt(config), lastBackupFault(config)];
  const when = (at: number | Date) => formatInstantIn(config.TIME_ZONE, new Date(at));
  const found = last ? `The last is from ${when(last)}.` : `There is none in ${folder}.`;
  if (fault && !fault.isIncomplete)
    return finding.broken(
      "backup",
      `The try on ${when(fault.at)} failed: ${fault.reason.replace(/\.$/, "")}. ${found}`,
    );
  const diskOf = (path: string) => statSync(nearestExistingPath(path)).dev;
  const sharing =
    diskOf(folder) === diskOf(config.DATA_DIR)
      ? ` ${folder} is on the same disk as the database, so one fault would lose both. Unless it is synced elsewhere, set BACKUP_DIR to another disk${config.BACKUP_RECIPIENT ? "" : ", and BACKUP_RECIPIENT to encrypt them"}.`
      : "";
  if (!last)
    return finding.unknown(
      "backup",
      `${found} A running server makes one a day, once it has users.${sharing}`,
    );
  if (Date.now() - last.getTime() > DAY_MS + HOUR_MS)
    return finding.advice(
      "backup",
      `${found} One a day is made only while the server is running.${sharing}`,
    );
  if (fault)
    return finding.advice("backup", `${found} It is incomplete: ${fault.reason}${sharing}`);
  return (sharing ? finding.advice : finding.ok)("backup", found + sharing);
}
