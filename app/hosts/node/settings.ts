import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseEnv } from "node:util";
import {
  type Config,
  completeConfig,
  OperatorError,
  readSettings,
  type Settings,
} from "~/platform/config";
import { randomToken } from "~/platform/crypto";

/** The environment, over `.env` in the current folder. */
export function loadSettings(): Settings {
  const file = existsSync(".env") ? parseEnv(readFileSync(".env", "utf8")) : {};
  const settings = readSettings({ ...file, ...process.env });
  return { ...settings, DATA_DIR: resolve(settings.DATA_DIR) };
}

/** Reads a random secret kept in `DATA_DIR`, making it the first time. */
export function storedSecret(dataDir: string, name: string): string {
  const path = join(dataDir, name);
  try {
    if (!existsSync(path)) createOnce(dataDir, path);
    return readFileSync(path, "utf8").trim();
  } catch (error) {
    throw new OperatorError(`DATA_DIR cannot be used: ${(error as Error).message}`);
  }
}

/** Linking is atomic and never overwrites, so processes that race agree on one whole file. */
function createOnce(dataDir: string, path: string): void {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, `${randomToken()}\n`, { mode: 0o600, flush: true });
  try {
    linkSync(draft, path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    rmSync(draft);
  }
}

export function loadConfig(): Config {
  const settings = loadSettings();
  if (settings.AUTH_SECRET || settings.DATABASE_URL) return completeConfig(settings);
  return completeConfig({
    ...settings,
    AUTH_SECRET: storedSecret(settings.DATA_DIR, "auth-secret"),
  });
}
