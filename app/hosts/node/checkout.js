// Gets a checkout ready to run. It is JavaScript because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const BUILD_INPUTS = [
  "app",
  "db",
  "public",
  "package-lock.json",
  "react-router.config.ts",
  "tsconfig.json",
  "vite.config.ts",
];
const BUILD_STAMP = join(ROOT, "build/node/inputs.sha256");

/** @param {string} path */
const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : undefined);

/**
 * @param {string} doing
 * @param {string[]} args
 */
function npm(doing, args) {
  console.error(`${doing}…`);
  const env = { ...process.env, NODE_ENV: "production", BUILD_HOST: "node" };
  const { status, stdout, stderr } = spawnSync("npm", args, { cwd: ROOT, env, encoding: "utf8" });
  if (status === 0) return;
  console.error(`${stdout ?? ""}${stderr ?? ""}${doing} failed.`);
  process.exit(1);
}

/** @type {(options: { dev: boolean }) => void} */
export function ensureInstalled({ dev }) {
  /** @type {Record<string, { version: string, dev?: true, optional?: true, devOptional?: true }>} */
  const locked = JSON.parse(read(join(ROOT, "package-lock.json")) ?? "{}").packages;
  const isComplete = Object.entries(locked).every(([path, entry]) => {
    if (!path || entry.optional || (!dev && (entry.dev || entry.devOptional))) return true;
    return JSON.parse(read(join(ROOT, path, "package.json")) ?? "{}").version === entry.version;
  });
  // No dependency needs its install script, and ours would call this file again.
  if (!isComplete) npm("Installing dependencies", ["ci", "--include=dev", "--ignore-scripts"]);
}

/** By content, since a checkout or a copy does not keep modification times in order. */
function hashInputs() {
  const hash = createHash("sha256");
  /** @param {string} path */
  const add = (path) => {
    if (/\.(test|spec)\.tsx?$/.test(path)) return;
    if (statSync(join(ROOT, path)).isFile()) {
      hash.update(path).update(readFileSync(join(ROOT, path)));
    } else for (const name of readdirSync(join(ROOT, path)).sort()) add(join(path, name));
  };
  BUILD_INPUTS.forEach(add);
  return hash.digest("hex");
}

/** @type {() => void} */
export function ensureRunnable() {
  const inputs = hashInputs();
  const isStale = read(BUILD_STAMP) !== inputs;
  ensureInstalled({ dev: isStale });
  if (!isStale) return;
  npm("Building", ["run", "build"]);
  writeFileSync(BUILD_STAMP, inputs);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  ensureInstalled({ dev: true });
  if (process.argv[2] === "build") ensureRunnable();
}
