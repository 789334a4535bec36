// Says whose Postgres runs the embedded database.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as finding from "~/platform/finding";
import type { Finding } from "~/platform/runtime/runtime";
import { clusterOf } from "./cluster";
import { lastBinFolder, readPidFile } from "./last-start";
import { isNpmCopy } from "./npm-copy";
import {
  choosePrograms,
  DEBIAN_FOLDER,
  majorOf,
  type ProgramOptions,
  type Programs,
} from "./programs";

/** Whoever started a running Postgres may have had another `PATH`, so its own record counts. */
async function programsInUse(cluster: string, options: ProgramOptions): Promise<Programs> {
  const [binFolder, major] = [readPidFile(cluster) && lastBinFolder(cluster), majorOf(cluster)];
  return binFolder && major ? { binFolder, major } : choosePrograms(cluster, options);
}

function makerOf(binFolder: string): string {
  if (binFolder.startsWith(`${DEBIAN_FOLDER}/`)) return "Debian's";
  if (existsSync(join(binFolder, "../conda-meta"))) return "conda-forge's";
  return /homebrew|\/Cellar\//i.test(binFolder) ? "Homebrew's" : "this machine's own";
}

export async function checkPrograms(dataDir: string, options: ProgramOptions): Promise<Finding> {
  const { binFolder, major } = await programsInUse(clusterOf(dataDir), options);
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
