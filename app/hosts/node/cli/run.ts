import { type Stats, statSync } from "node:fs";
import { renderUnicodeCompact } from "uqr";
import { deliverDueMail } from "~/mail/delivery";
import { OperatorError, type Settings } from "~/platform/runtime/config";
import { runAsSystem } from "~/platform/runtime/context";
import { migrate } from "../database/migrate";
import { type OpenDatabase, openDatabase } from "../database/open";
import { hasCluster } from "../embedded-postgres/cluster";
import { createLogger } from "../runtime/logger";
import { createRuntime } from "../runtime/runtime";
import { loadConfig, loadSettings } from "../settings/settings";
import { stopSignal } from "./exit";

/** How long a command spends on the mail it queued. A server sends whatever is left. */
const SEND_FOR_MS = 10_000;

/** Progress and remarks go to standard error, so that standard output can be piped. */
export function printToStderr(line: string): void {
  console.error(line);
}

export function requireFile(path: string): Stats {
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file || file.isDirectory()) throw new OperatorError(`There is no file at ${path}.`);
  return file;
}

/** Stops a read-only command that is run in the wrong folder, where it would otherwise create an empty database. */
export function requireExistingDatabase(): void {
  const { DATABASE_URL, DATA_DIR } = loadSettings();
  if (DATABASE_URL || hasCluster(DATA_DIR)) return;
  throw new OperatorError(
    `There is no Gatehouse data in ${DATA_DIR}. Run this in the server's folder, or set DATA_DIR or DATABASE_URL.`,
  );
}

/** Opens the database for one command, and lets go of it even on Ctrl-C. */
export async function withDatabase<T>(
  settings: Settings,
  work: (database: OpenDatabase) => Promise<T>,
): Promise<T> {
  const stopped = stopSignal();
  const database = await openDatabase(settings);
  try {
    const interrupted = stopped.then(() => Promise.reject(new OperatorError("Interrupted.")));
    return await Promise.race([work(database), interrupted]);
  } finally {
    await database.close();
  }
}

/** Runs a command's work with an admin's rights, on an up-to-date database. */
export async function asSystem(work: () => Promise<void>): Promise<void> {
  const config = loadConfig();
  // At a terminal, info logs are hidden, so that the command's own output is not buried under a line for each row.
  const logger = await createLogger(
    process.stderr.isTTY && config.LOG_LEVEL === "info" ? "warn" : config.LOG_LEVEL,
    2,
  );
  await withDatabase(config, async (database) => {
    await migrate(config, database);
    let hasMail = false;
    const wakeOutbox = () => {
      hasMail = true;
    };
    await runAsSystem({ ...createRuntime(config, database, logger), wakeOutbox }, async () => {
      await work();
      if (hasMail) await deliverDueMail(AbortSignal.timeout(SEND_FOR_MS));
    });
  });
}

/** At a terminal, shows a link as a QR code, for a phone's camera. Piped output stays as it is. */
export function printQrCode(link: string): void {
  if (process.stderr.isTTY) printToStderr(renderUnicodeCompact(link, { border: 2 }));
}
