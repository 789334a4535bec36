import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { DAY_MS, HOUR_MS } from "~/platform/durations";
import { advice, broken, failed, ok, unknown } from "~/platform/finding";
import type { Config } from "~/platform/runtime/config";
import type { Finding } from "~/platform/runtime/runtime";
import { formatInstantIn } from "~/platform/time";
import { nearestExisting } from "../settings/disk";
import { backupFolder } from "../settings/settings";
import { lastBackupAt } from "./automatic";
import { encrypterTo } from "./encryption";
import { lastBackupFault } from "./last-try";

function requireWritable(folder: string): void {
  if (!existsSync(folder)) requireWritable(dirname(folder));
  else if (!statSync(folder).isDirectory()) throw new Error(`${folder} is not a folder`);
  else accessSync(folder, constants.W_OK);
}

export function checkBackups(config: Config): Finding {
  try {
    if (config.BACKUP_RECIPIENT) encrypterTo(config.BACKUP_RECIPIENT);
  } catch (error) {
    return failed("backup", error);
  }
  const byHand = "Schedule gatehouse backup, unless something else backs the database up.";
  if (config.DATABASE_URL)
    return unknown(
      "backup",
      `Only the embedded database backs itself up, so this cannot be told from here. ${byHand}`,
    );
  if (config.BACKUP_KEEP === 0)
    return advice("backup", `BACKUP_KEEP is 0, so there are no daily ones. ${byHand}`);
  const folder = backupFolder(config);
  try {
    requireWritable(folder);
  } catch (error) {
    return failed("backup", error, "Set BACKUP_DIR to a folder that this user may write to.");
  }
  const [last, fault] = [lastBackupAt(config), lastBackupFault(config)];
  const when = (at: number | Date) => formatInstantIn(config.TIME_ZONE, new Date(at));
  const found = last ? `The last is from ${when(last)}.` : `There is none in ${folder}.`;
  if (fault && !fault.isIncomplete)
    return broken(
      "backup",
      `The try on ${when(fault.at)} failed: ${fault.reason.replace(/\.$/, "")}. ${found}`,
    );
  const diskOf = (path: string) => statSync(nearestExisting(path)).dev;
  const sharing =
    diskOf(folder) === diskOf(config.DATA_DIR)
      ? ` ${folder} is on the same disk as the database, so one fault would lose both. Unless it is synced elsewhere, set BACKUP_DIR to another disk${config.BACKUP_RECIPIENT ? "" : ", and BACKUP_RECIPIENT to encrypt them"}.`
      : "";
  if (!last)
    return unknown(
      "backup",
      `${found} A running server makes one a day, once it has users.${sharing}`,
    );
  if (Date.now() - last.getTime() > DAY_MS + HOUR_MS)
    return advice(
      "backup",
      `${found} One a day is made only while the server is running.${sharing}`,
    );
  if (fault) return advice("backup", `${found} It is incomplete: ${fault.reason}${sharing}`);
  return (sharing ? advice : ok)("backup", found + sharing);
}
