import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { binFolder } from "./binaries";

export interface Owner {
  uid: number;
  gid: number;
}

function lookUpUser(name: string): Owner | undefined {
  const id = (flag: string) => Number(execFileSync("id", [flag, name], { stdio: "pipe" }));
  try {
    return { uid: id("-u"), gid: id("-g") };
  } catch {
    return undefined;
  }
}

/** Postgres refuses to run as root. Under root, this is who it runs as instead. */
export function unprivilegedOwner(cluster: string): Owner | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const existing = statSync(cluster, { throwIfNoEntry: false });
  if (existing && existing.uid !== 0) return { uid: existing.uid, gid: existing.gid };
  return lookUpUser("postgres") ?? lookUpUser("nobody") ?? { uid: 65534, gid: 65534 };
}

interface Launch {
  program: "initdb" | "postgres";
  /** The one folder the program works in. `args` is given the path by which it can reach it. */
  folder: string;
  args(folder: string): string[];
  owner: Owner | undefined;
  logFile: string;
}

/**
 * Another user may not be allowed through the folders above ours, and they are not ours to open
 * up. So the folder is handed over already open, as descriptor 3, and reached through /proc.
 */
export async function launch({
  program,
  folder,
  args,
  owner,
  logFile,
}: Launch): Promise<ChildProcess> {
  const command = join(await binFolder({ forAnotherUser: owner !== undefined }), program);
  const log = openSync(logFile, "a", 0o600);
  const handle = openSync(folder, "r");
  const path = owner && existsSync("/proc/self/fd") ? "/proc/self/fd/3" : folder;
  try {
    return spawn(command, args(path), {
      ...owner,
      cwd: "/",
      env: { PATH: process.env.PATH, LC_ALL: "C", TZ: "UTC" },
      stdio: ["ignore", log, log, handle],
      // Out of reach of the terminal's Ctrl-C, so that it outlasts the requests under way.
      detached: true,
    });
  } finally {
    closeSync(log);
    closeSync(handle);
  }
}

export function lastComplaint(logFile: string): string {
  const lines = readFileSync(logFile, "utf8").trim().split("\n");
  return `${lines.findLast((line) => /FATAL|PANIC|error/.test(line)) ?? lines.at(-1)} (see ${logFile})`;
}
