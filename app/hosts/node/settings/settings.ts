import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import { parse } from "dotenv";
import { distance } from "fastest-levenshtein";
import { merged } from "~/modules.server";
import {
  type Config,
  completeConfig,
  OperatorError,
  readSettings,
  type Settings,
  settingsSchema,
} from "~/platform/runtime/config";
import { isLocalHost } from "~db/url";
import { hasCluster } from "../embedded-postgres/cluster";
import { storedSecret } from "./data-folder";
import { isEphemeralFileSystem } from "./disk";

const NAMES = Object.keys({ ...settingsSchema.shape, ...merged("settings") });

function isNearMiss(given: string, name: string): boolean {
  const letters = (text: string) => [...text].sort().join("");
  const capitals = given.toUpperCase();
  // Two edits would turn HOME into HOST, so a short name is matched only within one edit or one swap of letters.
  const allowed = name.length > 7 || letters(capitals) === letters(name) ? 2 : 1;
  return distance(capitals, name) <= allowed;
}

function nearMisses(given: string[]): string[] {
  return given.flatMap((each) => {
    const meant = !NAMES.includes(each) && NAMES.find((name) => isNearMiss(each, name));
    return meant ? `${each} is not a setting, and is ignored. Did you mean ${meant}?` : [];
  });
}

/** Reads `.env` in the current folder, and lets the environment override it. An empty variable overrides nothing. */
export function readEnvironment(): { values: Record<string, string>; warnings: string[] } {
  const values = existsSync(".env") ? parse(legacyHookDecode(readFileSync(".env"))) : {};
  for (const [name, value] of Object.entries(process.env)) {
    if (value?.trim()) values[name] = value;
  }
  return { values, warnings: nearMisses(Object.keys(values)) };
}

/** A real install must not start its database where the next deploy would delete it. */
function requireLastingData({ APP_URL = "", DATABASE_URL, DATA_DIR }: Settings): void {
  const isReal = APP_URL.startsWith("https:") && !isLocalHost(new URL(APP_URL).hostname);
  if (!isReal || DATABASE_URL || hasCluster(DATA_DIR) || !isEphemeralFileSystem(DATA_DIR)) return;
  throw new OperatorError(
    `The database would be made in ${resolve(DATA_DIR)}, which is in memory or on the container's own file system, so the next deploy would lose every account. Set DATABASE_URL, or name a folder that lasts: DATA_DIR=/path/to/volume`,
  );
}

export function toSettings(environment: Record<string, string>): Settings {
  const hint = existsSync(".env") ? " In .env, a value with a # in it needs quotes." : "";
  const settings = readSettings(environment, merged("settings"), hint);
  if (!environment.DATA_DIR?.trim()) requireLastingData(settings);
  return { ...settings, DATA_DIR: resolve(settings.DATA_DIR) };
}

let loaded: Settings | undefined;

/** The settings are read once, so that each warning is printed once. */
export function loadSettings(): Settings {
  if (loaded) return loaded;
  const { values, warnings } = readEnvironment();
  for (const warning of warnings) console.error(`gatehouse: warning: ${warning}`);
  loaded = toSettings(values);
  // The settings are copied to `process.env`, where a module's libraries may look for them, as they can on Workers.
  for (const name of Object.keys(merged("settings"))) {
    if (values[name]) process.env[name] = values[name];
  }
  return loaded;
}

export function loadConfig(): Config {
  const settings = loadSettings();
  if (settings.AUTH_SECRET || settings.DATABASE_URL) return completeConfig(settings);
  return completeConfig({
    ...settings,
    AUTH_SECRET: storedSecret(settings.DATA_DIR, "auth-secret"),
  });
}

export function backupFolder({ BACKUP_DIR, DATA_DIR }: Settings): string {
  return resolve(BACKUP_DIR ?? join(DATA_DIR, "backups"));
}
