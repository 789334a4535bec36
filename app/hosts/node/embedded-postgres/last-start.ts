// Reads what Postgres recorded at its last start in a folder. That server may be gone, or belong to
// a copy.
import { statSync } from "node:fs";
import { join } from "node:path";
import { readFileOrEmpty } from "../settings/data-folder";

export interface PidFile {
  /** The pid is meaningful only in the container where Postgres runs. */
  pid: number;
  port: number;
  isReady: boolean;
}

export const pidFileOf = (cluster: string): string => join(cluster, "postmaster.pid");

const optionsOf = (cluster: string) => readFileOrEmpty(join(cluster, "postmaster.opts"));

export const lastBinFolder = (cluster: string): string | undefined =>
  /^(.*?)\/postgres "/.exec(optionsOf(cluster))?.[1];

export function readPidFile(cluster: string): PidFile | undefined {
  const [pid, , , port, , , , status] = readFileOrEmpty(pidFileOf(cluster)).split("\n");
  if (!pid) return undefined;
  return { pid: Number(pid), port: Number(port), isReady: status?.trim() === "ready" };
}

/** A command-line option that Postgres records, and whose inode number tells this folder from a copy of it. */
export function clusterIdentityOption(cluster: string): string {
  return `gatehouse.locked=${statSync(cluster, { bigint: true }).ino}`;
}

/**
 * The port of the last start in this folder. A copy of the folder has none, so it never answers in
 * the original's place.
 */
export function lastPort(cluster: string): number | undefined {
  const options = optionsOf(cluster);
  if (!options.includes(`"${clusterIdentityOption(cluster)}"`)) return undefined;
  return Number(/"-p" "(\d+)"/.exec(options)?.[1]);
}
