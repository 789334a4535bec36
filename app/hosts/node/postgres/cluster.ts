import { randomInt } from "node:crypto";
import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  existsSync,
  lchownSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { OperatorError } from "~/platform/config";
import { storedSecret } from "../settings";
import { lastComplaint, launch, type Owner, unprivilegedOwner } from "./spawn";

const USER = "gatehouse";
/** Recovery after a crash can take a while. */
const START_MS = 120_000;
const STOP_MS = 30_000;
/** How long the backends of a killed server may hold on to its shared memory. */
const RETRY_FAILED_START_MS = 5000;

const clusterOf = (dataDir: string) => join(dataDir, "postgres");
const logOf = (dataDir: string) => join(dataDir, "postgres.log");
const pidFileOf = (dataDir: string) => join(clusterOf(dataDir), "postmaster.pid");

export function hasCluster(dataDir: string): boolean {
  return existsSync(clusterOf(dataDir));
}

function readIfThere(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** Where /proc can tell, a zombie or an unrelated process that took over the id does not count. */
function isPostgres(pid: number): boolean {
  if (existsSync("/proc/self")) {
    return /^[^\0]*\/postgres\0/.test(readIfThere(`/proc/${pid}/cmdline`));
  }
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function runningServer(
  dataDir: string,
): { pid: number; port: number; isReady: boolean } | undefined {
  const [pid, , , port, , , , status] = readIfThere(pidFileOf(dataDir)).split("\n");
  if (!pid || !isPostgres(Number(pid))) return undefined;
  return { pid: Number(pid), port: Number(port), isReady: status?.trim() === "ready" };
}

/** Built to one side and renamed into place, so that a crash never leaves half a cluster. */
async function initialise(
  dataDir: string,
  password: string,
  owner: Owner | undefined,
): Promise<void> {
  const folder = mkdtempSync(join(dataDir, "initdb-"));
  try {
    writeFileSync(join(folder, "password"), password, { mode: 0o600 });
    if (owner) {
      for (const path of [folder, join(folder, "password")]) chownSync(path, owner.uid, owner.gid);
    }
    const args = (path: string) => [
      `--pgdata=${path}/data`,
      `--pwfile=${path}/password`,
      `--username=${USER}`,
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      "--locale=C",
      "--locale-provider=builtin",
      "--builtin-locale=C.UTF-8",
    ];
    const [code] = await once(
      await launch({ program: "initdb", folder, args, owner, logFile: logOf(dataDir) }),
      "exit",
    );
    if (code !== 0) {
      throw new OperatorError(
        `The embedded Postgres could not be set up: ${lastComplaint(logOf(dataDir))}`,
      );
    }
    renameSync(join(folder, "data"), clusterOf(dataDir));
  } catch (error) {
    // Another process may have got there first.
    if (!hasCluster(dataDir)) throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A cluster that root has copied or moved belongs to root, and Postgres would refuse it. */
function claim(cluster: string, owner: Owner | undefined): void {
  chmodSync(cluster, 0o700);
  if (!owner || statSync(cluster).uid === owner.uid) return;
  for (const path of [...readdirSync(cluster, { recursive: true, encoding: "utf8" }), ""]) {
    lchownSync(join(cluster, path), owner.uid, owner.gid);
  }
}

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = createServer().once("error", () => resolve(false));
    probe.listen(port, "127.0.0.1", () => probe.close(() => resolve(true)));
  });
}

/** The port it had last time if possible, so that a running server finds it again. */
async function choosePort(cluster: string): Promise<number> {
  let port = Number(/"-p" "(\d+)"/.exec(readIfThere(join(cluster, "postmaster.opts")))?.[1]);
  // Below the range that the system hands to outgoing connections.
  while (!port || !(await isFree(port))) port = randomInt(20_000, 30_000);
  return port;
}

/** Resolves once the server is ready or has given up. */
async function startServer(dataDir: string, owner: Owner | undefined): Promise<void> {
  const folder = clusterOf(dataDir);
  claim(folder, owner);
  const port = await choosePort(folder);
  const stalePid = Number(readIfThere(pidFileOf(dataDir)).split("\n")[0]);
  if (stalePid && !isPostgres(stalePid)) rmSync(pidFileOf(dataDir), { force: true });

  const args = (path: string) => ["-D", path, "-p", String(port), "-h", "127.0.0.1", "-k", ""];
  const child = await launch({ program: "postgres", folder, args, owner, logFile: logOf(dataDir) });
  await once(child, "spawn");
  child.unref();
  while (child.exitCode === null && child.signalCode === null && !runningServer(dataDir)?.isReady) {
    await sleep(10);
  }
}

/** Returns the URL of the Postgres in `dataDir`: the one already running there, or a new one. */
export async function startCluster(dataDir: string): Promise<string> {
  const password = storedSecret(dataDir, "postgres-password");
  const owner = unprivilegedOwner(clusterOf(dataDir));
  if (!hasCluster(dataDir)) await initialise(dataDir, password, owner);

  const began = Date.now();
  for (let failedSince: number | undefined; Date.now() - began < START_MS; await sleep(50)) {
    if (!runningServer(dataDir)) {
      if (failedSince && Date.now() - failedSince > RETRY_FAILED_START_MS) break;
      await startServer(dataDir, owner);
      failedSince ??= Date.now();
    }
    const server = runningServer(dataDir);
    if (server?.isReady) return `postgres://${USER}:${password}@127.0.0.1:${server.port}/postgres`;
  }
  throw new OperatorError(`The embedded Postgres did not start: ${lastComplaint(logOf(dataDir))}`);
}

export async function stopCluster(dataDir: string): Promise<void> {
  const server = runningServer(dataDir);
  if (!server) return;
  // To Postgres, SIGINT means: roll back what is open, write a checkpoint and exit.
  process.kill(server.pid, "SIGINT");
  for (const began = Date.now(); isPostgres(server.pid) && Date.now() - began < STOP_MS; ) {
    await sleep(10);
  }
}
