import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chownToFolderOwner } from "../settings/data-folder";
import { isNpmCopy, prepareNpmCopy } from "./npm-copy";
import type { UnixUser } from "./owner";
import { type BinaryOptions, choosePostgresBinaries, PLAIN_ENVIRONMENT } from "./programs";

/** The binaries, user and log file with which one cluster's processes are started. */
export interface SpawnContext {
  binFolder: string;
  major: number;
  logFile: string;
  owner: UnixUser | undefined;
}

export async function spawnContextFor(
  cluster: string,
  options: BinaryOptions,
): Promise<SpawnContext> {
  const { binFolder, major, owner } = await choosePostgresBinaries(cluster, options);
  return {
    owner,
    major,
    logFile: `${cluster}.log`,
    binFolder: isNpmCopy(binFolder)
      ? await prepareNpmCopy(binFolder, owner !== undefined)
      : binFolder,
  };
}

interface Launch {
  program: "initdb" | "postgres";
  /** The folder that the process works in. `args` is called with the path by which the process can reach it. */
  folder: string;
  args(folder: string): string[];
  /** A file descriptor that the child process inherits and keeps open, to hold the cluster's lock. */
  lock?: number;
}

/**
 * The user who runs Postgres may not be allowed through the folders above the data folder. So the
 * folder is passed already open, as descriptor 3, and reached through /proc.
 */
export function spawnPostgresBinary(
  { binFolder, logFile, owner }: SpawnContext,
  { program, folder, args, lock }: Launch,
): ChildProcess {
  const log = openSync(logFile, "a", 0o600);
  chownToFolderOwner(logFile);
  const handle = openSync(folder, "r");
  const path = owner && existsSync("/proc/self/fd") ? "/proc/self/fd/3" : folder;
  try {
    return spawn(join(binFolder, program), args(path), {
      ...owner,
      cwd: "/",
      env: PLAIN_ENVIRONMENT,
      stdio: ["ignore", log, log, handle, lock ?? "ignore"],
      // The process is detached from the terminal, so that Ctrl-C does not stop Postgres before the
      // requests under way have finished.
      detached: true,
    });
  } finally {
    closeSync(log);
    closeSync(handle);
  }
}

export function lastLoggedError({ logFile }: SpawnContext): string {
  const lines = readFileSync(logFile, "utf8").trim().split("\n");
  return `${lines.findLast((line) => /FATAL|PANIC|error/.test(line)) ?? lines.at(-1)} (see ${logFile})`;
}
