// Reports which Postgres installation runs the embedded database.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as finding from "~/platform/finding";
import type { CheckResult } from "~/platform/runtime/runtime";
import { clusterFolderOf } from "./cluster";
import { lastBinFolder, readPidFile } from "./last-start";
import { isNpmCopy } from "./npm-copy";
import {
  type BinaryOptions,
  choosePostgresBinaries,
  DEBIAN_FOLDER,
  majorVersionOf,
  type PostgresBinaries,
} from "./programs";

/** The process that started the running Postgres may have had another `PATH`, so the path that Postgres recorded is used. */
async function programsInUse(cluster: string, options: BinaryOptions): Promise<PostgresBinaries> {
  const [binFolder, major] = [
    readPidFile(cluster) && lastBinFolder(cluster),
    majorVersionOf(cluster),
  ];
  return binFolder && major ? { binFolder, major } : choosePostgresBinaries(cluster, options);
}

function makerOf(binFolder: string): string {
  if (binFolder.startsWith(`${DEBIAN_FOLDER}/`)) return "Debian's";
  if (existsSync(join(binFolder, "../conda-meta"))) return "conda-forge's";
  return /homebrew|\/Cellar\//i.test(binFolder) ? "Homebrew's" : "this machine's own";
}

export async function checkPostgresBinaries(
  dataDir: string,
  options: BinaryOptions,
): Promise<CheckResult> {
  const { binFolder, major } = await programsInUse(clusterFolderOf(dataDir), options);
  if (!isNpmCopy(binFolder))
    return finding.ok(
      "postgres",
      `It is ${makerOf(binFolder)} Postgres ${major}, from ${binFolder}.`,
    );
  return finding.advice(
    "postgres",
    `It is a third party's copy of Postgres ${major} from npm, which gets no security updates. Install a maintained one, from your system or conda-forge: an existing database needs version ${major}, or else a move by backup and restore.`,
  );
}
