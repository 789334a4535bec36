import { execFile, spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "@playwright/test";
import { tempFolder } from "../support/process";

/** A command's own process ids and shared memory, as in a container. It dies with `unshare`. */
export const CONTAINER = ["unshare", "--pid", "--ipc", "--kill-child", "--mount-proc"];

export const hasContainers = spawnSync(CONTAINER[0], [...CONTAINER.slice(1), "true"]).status === 0;

/** Runs a command on a machine that lacks these folders, as an empty one is mounted over each. */
export const without = (...folders) => [
  ...["unshare", "--mount", "sh", "-ec"],
  `${folders.map((folder) => `mount -t tmpfs none ${folder}`).join("; ")}; exec "$@"`,
  "sh",
];

/** conda-forge's Postgres 18, where `.ci/run` has installed it. */
export const CONDA_POSTGRES = process.env.TEST_CONDA_POSTGRES;

/** Runs a shell script, and returns what it printed. A failure shows that too. */
export async function sh(script, cwd = process.cwd(), env = {}) {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|TEST$|NODE_ENV|npm_(package|lifecycle|config_local))/.test(name),
  );
  const options = { cwd, env: { ...Object.fromEntries(own), ...env }, maxBuffer: 1e8 };
  const { stdout } = await promisify(execFile)(
    "bash",
    ["-euo", "pipefail", "-c", script],
    options,
  ).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** The first block of code in a page of the docs that holds this text. */
export function fromDocs(page, text) {
  const blocks = [...readFileSync(`docs/${page}.md`, "utf8").matchAll(/^```\w+\n(.*?)^```/gms)];
  return blocks.find(([, code]) => code.includes(text))[1];
}

/** Starting from a copy of our packages, npm only has to fetch those that this folder's lockfile has otherwise. */
export const installWhatDiffers = (folder) =>
  sh(
    "rm -f node_modules/.package-lock.json; npm install --ignore-scripts --no-save --no-audit --prefer-offline",
    folder,
  );

/** A repository of its own with this checkout's files, to add modules to. */
export async function copyCheckout(folder = tempFolder()) {
  await sh(
    `git ls-files -co --exclude-standard -z | tar -c --null --ignore-failed-read -T - 2>/dev/null | tar -x -C ${folder}`,
  );
  await sh(
    `rm -rf app/modules; cp -al ${process.cwd()}/node_modules . || cp -a ${process.cwd()}/node_modules .
    git init -q; git add -A; git -c user.name=Test -c user.email=test@example.com commit -qm Start`,
    folder,
  );
  return checkoutAt(folder);
}

export function checkoutAt(folder) {
  return {
    folder,
    script: join(folder, "app/hosts/node/bin.js"),
    sh: (script, env) => sh(script, folder, env),
    build: () => sh("node app/hosts/node/checkout.js build", folder),
    edit: (file, change) =>
      writeFileSync(join(folder, file), change(readFileSync(join(folder, file), "utf8"))),
    remove: () => rmSync(folder, { recursive: true }),
  };
}

/** Playwright's own limit of five seconds is too short for a busy machine. */
export const expectPage = expect.configure({ timeout: 30_000 });
