import { existsSync, statfsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import * as finding from "~/platform/finding";
import type { Settings } from "~/platform/runtime/config";
import type { CheckResult, DiskSpace } from "~/platform/runtime/runtime";

const MB = 1024 * 1024;
/** Postgres stops when it cannot make its next 16 MB write-ahead log segment. */
const FULL_BYTES = 16 * MB;
/** Free space is low when it is under a tenth of the disk, with that tenth clamped between these two sizes. */
const LOW_BYTES = [200 * MB, 5000 * MB] as const;

/** The folder itself or, if it has not been made yet, the nearest one above it. */
export function nearestExistingPath(folder: string): string {
  return existsSync(folder) ? folder : nearestExistingPath(dirname(folder));
}

/** Linux's numbers for overlayfs, aufs, tmpfs and ramfs: a container's own files, and memory. */
const SHORT_LIVED_FILE_SYSTEMS = [0x794c7630, 0x61756673, 0x01021994, 0x858458f6];

export function isEphemeralFileSystem(folder: string): boolean {
  return SHORT_LIVED_FILE_SYSTEMS.includes(statfsSync(nearestExistingPath(folder)).type >>> 0);
}

/** The folder at which the disk that holds this one is mounted. */
export function mountPointOf(folder: string): string {
  const parent = dirname(folder);
  const isTop = parent === folder || statSync(parent).dev !== statSync(folder).dev;
  return isTop ? folder : mountPointOf(parent);
}

/** The space left where the embedded database is kept. A Postgres server's disk cannot be seen from here. */
export function diskSpace({ DATABASE_URL, DATA_DIR }: Settings): DiskSpace | undefined {
  if (DATABASE_URL) return undefined;
  const { bavail, blocks, bsize } = statfsSync(nearestExistingPath(DATA_DIR));
  const [freeBytes, totalBytes] = [bavail * bsize, blocks * bsize];
  const lowBytes = Math.min(Math.max(totalBytes / 10, LOW_BYTES[0]), LOW_BYTES[1]);
  const state = freeBytes < FULL_BYTES ? "full" : freeBytes < lowBytes ? "low" : "ok";
  return { freeBytes, totalBytes, state };
}

function describeBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.round(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export function checkDisk(settings: Settings): CheckResult {
  const space = diskSpace(settings);
  if (!space)
    return finding.unknown(
      "disk",
      "The database is on a Postgres server, whose disk cannot be seen from here. Watch it there.",
    );
  const left = `${describeBytes(space.freeBytes)} of ${describeBytes(space.totalBytes)} is free`;
  const remedy = `Make room on the disk that holds ${settings.DATA_DIR}.`;
  if (space.state === "full")
    return finding.broken("disk", `It is full, so nothing can be saved: ${left}. ${remedy}`);
  return space.state === "low"
    ? finding.advice("disk", `It is nearly full: ${left}. ${remedy}`)
    : finding.ok("disk", `${left}.`);
}
