import { randomInt } from "node:crypto";
import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  existsSync,
  lchownSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { OperatorError } from "~/platform/runtime/config";
import { clusterIdentityOption, lastPort, pidFileOf, readPidFile } from "./last-start";
import { lastLoggedError, type SpawnContext, spawnPostgresBinary } from "./spawn";

export const SUPERUSER = "gatehouse";

const FIRST_WITH_BUILTIN_LOCALE = 17;

/**
 * On every version, text sorts by code point, and `lower` and `ilike` know letters beyond ASCII. The
 * search index tells letters by `LC_CTYPE` alone, whatever the provider.
 */
function localeFor({ major }: SpawnContext): string[] {
  const ofLibc = [
    "--locale=C",
    `--lc-ctype=${process.platform === "darwin" ? "en_US" : "C"}.UTF-8`,
  ];
  if (major < FIRST_WITH_BUILTIN_LOCALE) return ofLibc;
  return [...ofLibc, "--locale-provider=builtin", "--builtin-locale=C.UTF-8"];
}

/** The cluster is made in a temporary folder and then renamed, so that a crash never leaves half a cluster. */
export async function initialiseCluster(
  runner: SpawnContext,
  cluster: string,
  password: string,
): Promise<void> {
  const folder = mkdtempSync(join(dirname(cluster), "initdb-"));
  try {
    writeFileSync(join(folder, "password"), password, { mode: 0o600 });
    for (const path of [folder, join(folder, "password")]) {
      if (runner.owner) chownSync(path, runner.owner.uid, runner.owner.gid);
    }
    const args = (path: string) => [
      `--pgdata=${path}/data`,
      `--pwfile=${path}/password`,
      `--username=${SUPERUSER}`,
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      ...localeFor(runner),
    ];
    const [code] = await once(
      spawnPostgresBinary(runner, { program: "initdb", folder, args }),
      "exit",
    );
    if (code !== 0) {
      throw new OperatorError(
        `The embedded Postgres could not be set up: ${lastLoggedError(runner)}`,
      );
    }
    renameSync(join(folder, "data"), cluster);
  } catch (error) {
    // Another process may have made the cluster first.
    if (!existsSync(cluster)) throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A cluster that root has copied or moved belongs to root, and Postgres would refuse it. */
function claim({ owner }: SpawnContext, cluster: string): void {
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

/** Postgres gets the port that it had last time, if possible, so that a running Gatehouse finds it again. */
async function choosePort(cluster: string): Promise<number> {
  let port = lastPort(cluster);
  // The port is below the range that the system gives to outgoing connections.
  while (!port || !(await isFree(port))) port = randomInt(20_000, 30_000);
  return port;
}

/**
 * Starts Postgres, and returns whether it came up. The caller must have `lock`, and know that no
 * other server is there.
 */
export async function startServer(
  runner: SpawnContext,
  cluster: string,
  lock: number,
): Promise<boolean> {
  claim(runner, cluster);
  const port = await choosePort(cluster);
  rmSync(pidFileOf(cluster), { force: true });
  const options = [
    "-p",
    String(port),
    "-h",
    "127.0.0.1",
    "-k",
    "",
    "-c",
    clusterIdentityOption(cluster),
  ];
  // JIT is turned off, because Debian's build would spend longer compiling our larger queries than running them.
  const args = (path: string) => ["-D", path, ...options, "-c", "jit=off"];
  const child = spawnPostgresBinary(runner, { program: "postgres", folder: cluster, args, lock });
  await once(child, "spawn");
  child.unref();
  while (child.exitCode === null && child.signalCode === null) {
    if (readPidFile(cluster)?.isReady) return true;
    await sleep(10);
  }
  return false;
}
