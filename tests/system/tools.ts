import { execFile, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";

/** A command's own process ids and shared memory, as in a container. It dies with `unshare`. */
export const CONTAINER = ["unshare", "--pid", "--ipc", "--kill-child", "--mount-proc"];

export const hasContainers = spawnSync(CONTAINER[0], [...CONTAINER.slice(1), "true"]).status === 0;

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
