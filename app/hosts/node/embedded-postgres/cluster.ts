import { closeSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Sql } from "postgres";
import { OperatorError } from "~/platform/runtime/config";
import { connect } from "~db/client";
import { storedSecret } from "../settings/data-folder";
import { isClusterLocked, tryLockCluster } from "./folder-lock";
import { readPidFile } from "./last-start";
import type { BinaryOptions } from "./programs";
import { lastLoggedError, type SpawnContext, spawnContextFor } from "./spawn";
import { initialiseCluster, SUPERUSER, startServer } from "./start";

/** Recovery after a crash can take a while. */
const START_MS = 120_000;
const STOP_MS = 30_000;
/** How long a Postgres that claims to be ready may go without answering. One that is dying does so briefly. */
const UNREACHABLE_MS = 8000;
const MAX_FAILED_STARTS = 3;

export const clusterFolderOf = (dataDir: string): string => join(dataDir, "postgres");
const passwordOf = (dataDir: string) => storedSecret(dataDir, "postgres-password");

export function hasCluster(dataDir: string): boolean {
  return existsSync(clusterFolderOf(dataDir));
}

/**
 * Whether this Postgres runs on this very folder. A copy of the folder has the same password and pid
 * file, so Postgres is asked to read a file that we have just made.
 */
async function servesFolder(client: Sql, cluster: string): Promise<boolean> {
  const name = `gatehouse-probe-${crypto.randomUUID()}`;
  writeFileSync(join(cluster, name), "");
  try {
    return await client`select pg_stat_file(${name})`.then(
      () => true,
      () => false,
    );
  } finally {
    rmSync(join(cluster, name));
  }
}

/** The URL of a running server that has shown that it serves this folder. */
async function findServer(dataDir: string): Promise<string | undefined> {
  const server = readPidFile(clusterFolderOf(dataDir));
  if (!server?.isReady) return undefined;
  const options = "sslmode=disable&require_auth=scram-sha-256";
  const url = `postgres://${SUPERUSER}:${passwordOf(dataDir)}@127.0.0.1:${server.port}/postgres?${options}`;
  const client = connect(url, { max: 1 });
  try {
    return (await servesFolder(client, clusterFolderOf(dataDir))) ? url : undefined;
  } finally {
    await client.end({ timeout: 0 });
  }
}

async function startIfUnused(
  runner: SpawnContext,
  cluster: string,
): Promise<"started" | "failed" | "in use"> {
  const lock = await tryLockCluster(cluster);
  if (lock === undefined) return "in use";
  try {
    return (await startServer(runner, cluster, lock)) ? "started" : "failed";
  } finally {
    closeSync(lock);
  }
}

/** Returns the URL of the Postgres in `dataDir`: the one already running there, or a new one. */
export async function startCluster(dataDir: string, options: BinaryOptions = {}): Promise<string> {
  const cluster = clusterFolderOf(dataDir);
  if (hasCluster(dataDir)) {
    // Connecting to a Postgres that is already running needs no binaries.
    const running = await findServer(dataDir);
    if (running) return running;
  } else {
    const password = passwordOf(dataDir);
    await initialiseCluster(await spawnContextFor(cluster, options), cluster, password);
  }
  // The binaries are chosen again, as another process may have just made the cluster with another version.
  const runner = await spawnContextFor(cluster, options);

  const began = Date.now();
  let [changedAt, failures] = [began, 0];
  while (failures < MAX_FAILED_STARTS && Date.now() - began < START_MS) {
    const url = await findServer(dataDir);
    if (url) return url;
    const outcome = await startIfUnused(runner, cluster);
    if (outcome === "failed") failures++;
    if (outcome !== "in use" || !readPidFile(cluster)?.isReady) changedAt = Date.now();
    if (Date.now() - changedAt > UNREACHABLE_MS)
      throw new OperatorError(
        `DATA_DIR ${dataDir} is in use by a Postgres that cannot be reached from here. Run this in the same container as the server.`,
      );
    if (outcome !== "started") await sleep(50);
  }
  throw new OperatorError(`The embedded Postgres did not start: ${lastLoggedError(runner)}`);
}

export async function stopCluster(dataDir: string): Promise<void> {
  const cluster = clusterFolderOf(dataDir);
  const url = await findServer(dataDir);
  if (!url) return;
  const client = connect(url, { max: 1 });
  // Postgres is made to signal itself, since in another container its pid may belong to a different
  // process. On SIGINT it rolls back open transactions, writes a checkpoint and exits, which ends this
  // connection too.
  await client
    .unsafe(`do $$ begin execute format('copy (select where false) to program %L',
      'kill -INT ' || split_part(pg_read_file('postmaster.pid'), e'\\n', 1)::int); end $$`)
    .catch(() => {});
  await client.end({ timeout: 0 });

  const stopping = readPidFile(cluster)?.pid;
  for (const began = Date.now(); Date.now() - began < STOP_MS; await sleep(10)) {
    const current = readPidFile(cluster)?.pid;
    if (current ? current !== stopping : !(await isClusterLocked(cluster))) return;
  }
}
