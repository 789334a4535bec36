// Chooses the `postgres` and `initdb` that run the embedded database.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { promisify } from "node:util";
import { OperatorError } from "~/platform/runtime/config";
import { OLDEST_POSTGRES } from "~db/client";
import { readFileOrEmpty } from "../settings/data-folder";
import { findNpmCopy, isNpmCopy, NPM_COPY_MAJOR } from "./npm-copy";
import { type UnixUser, unprivilegedUser } from "./owner";

export interface PostgresBinaries {
  binFolder: string;
  major: number;
}

export interface BinaryOptions {
  /** The value of `POSTGRES_BIN_DIR`. */
  binFolder?: string;
  /** The newest backup's path, to name if the folder cannot be opened. */
  lastBackup?(): string | undefined;
}

/** `fault` completes a sentence about the folder, and says why it cannot be used. */
type Candidate = PostgresBinaries & { minor: number; fault?: string };

export const DEBIAN_FOLDER = "/usr/lib/postgresql";
/** The environment for Postgres's binaries. It has no `PG…` variable, which could point them at another cluster. */
export const PLAIN_ENVIRONMENT: NodeJS.ProcessEnv = {
  PATH: process.env.PATH,
  LC_ALL: "C",
  TZ: "UTC",
};
const ASK_MS = 20_000;

const hasPrograms = (folder: string) =>
  ["postgres", "initdb"].every((program) => existsSync(join(folder, program)));

/** Runs `initdb --show`, which writes nothing, as the user who would run Postgres, to learn whether these binaries work. */
async function examine(binFolder: string, owner: UnixUser | undefined): Promise<Candidate> {
  const unknown = { binFolder, major: 0, minor: 0 };
  if (!hasPrograms(binFolder)) return { ...unknown, fault: "does not have postgres and initdb" };
  if (isNpmCopy(binFolder)) return { ...unknown, major: NPM_COPY_MAJOR };
  const options = { ...owner, cwd: "/", env: PLAIN_ENVIRONMENT, timeout: ASK_MS };
  try {
    const args = ["--show", "--pgdata=/nonexistent"];
    const { stderr } = await promisify(execFile)(join(binFolder, "initdb"), args, options);
    const [, major = 0, minor = 0] = (/^VERSION=(\d+)(?:\.(\d+))?/m.exec(stderr) ?? []).map(Number);
    const found = { binFolder, major, minor: minor || 0 };
    if (major < OLDEST_POSTGRES)
      return {
        ...found,
        fault: `has Postgres ${major}, and ${OLDEST_POSTGRES} or later is needed`,
      };
    const shared = /^share_path=(.*)/m.exec(stderr)?.[1] ?? "";
    return existsSync(join(shared, "extension/pg_trgm.control"))
      ? found
      : { ...found, fault: "has a Postgres without pg_trgm, which is in its contrib package" };
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    const who = owner ? ` by user ${owner.uid}, as whom Postgres runs under root` : "";
    return {
      ...unknown,
      fault: `cannot be run${who}: ${(stderr || message).trim().split("\n")[0]}`,
    };
  }
}

/** Debian's folders and those on `PATH`, with the newest Postgres first. */
async function findInstalled(owner: UnixUser | undefined): Promise<Candidate[]> {
  const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER) : [];
  const folders = [
    ...versions.map((version) => join(DEBIAN_FOLDER, version, "bin")),
    ...(process.env.PATH ?? "").split(delimiter).filter(isAbsolute),
  ];
  const distinct = new Set(folders.filter(hasPrograms).map((folder) => realpathSync(folder)));
  const candidates = await Promise.all([...distinct].map((folder) => examine(folder, owner)));
  return candidates.sort((a, b) => b.major - a.major || b.minor - a.minor);
}

export const majorVersionOf = (cluster: string): number | undefined =>
  Number.parseInt(readFileOrEmpty(join(cluster, "PG_VERSION")), 10) || undefined;

function noneFound(
  cluster: string,
  tried: Candidate[],
  { lastBackup }: BinaryOptions,
): OperatorError {
  const [major, backup] = [majorVersionOf(cluster), lastBackup?.()];
  const faults = tried
    .flatMap(({ binFolder, fault }) => (fault ? ` ${binFolder} ${fault}.` : []))
    .join("");
  if (!major) {
    return new OperatorError(
      `No Postgres was found.${faults} Install ${OLDEST_POSTGRES} or later (on Debian: apt install postgresql), or set POSTGRES_BIN_DIR or DATABASE_URL.`,
    );
  }
  return new OperatorError(
    `DATA_DIR ${dirname(cluster)} needs Postgres ${major}, and none was found, so nothing was changed.${faults} Install Postgres ${major} (Debian's postgresql-${major}, or conda-forge's postgresql=${major} with POSTGRES_BIN_DIR set). Or move ${cluster} aside and run: gatehouse restore ${backup ?? "YOUR-NEWEST-BACKUP"}`,
  );
}

/**
 * Chooses the binaries: those in `POSTGRES_BIN_DIR`, then the newest installed, then the npm copy.
 * An existing cluster takes the first that has its own major version, as no other can open it.
 */
export async function choosePostgresBinaries(
  cluster: string,
  options: BinaryOptions,
): Promise<PostgresBinaries & { owner?: UnixUser }> {
  const [owner, wanted] = [unprivilegedUser(cluster), majorVersionOf(cluster)];
  const fits = ({ major, fault }: Candidate) => !fault && major === (wanted ?? major);
  if (options.binFolder) {
    const given = await examine(resolve(options.binFolder), owner);
    if (given.fault) throw new OperatorError(`POSTGRES_BIN_DIR ${given.binFolder} ${given.fault}.`);
    if (fits(given)) return { ...given, owner };
  }
  const copy = findNpmCopy();
  const candidates = [
    ...(await findInstalled(owner)),
    ...(copy ? [await examine(copy, owner)] : []),
  ];
  const chosen = candidates.find(fits);
  if (chosen) return { ...chosen, owner };
  throw noneFound(cluster, candidates, options);
}
