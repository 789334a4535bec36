import type { Sql } from "postgres";
import { OperatorError, type Settings } from "~/platform/config";
import { describeError } from "~/platform/log";
import { connect, isBehindPooler } from "~db/client";
import { applyMigrations } from "~db/migrate";
import { type HoldOptions, holdEmbeddedPostgres } from "./postgres/hold";

export interface OpenDatabase {
  /** A pool for requests, with short time-outs. */
  pool: Sql;
  /** One connection with no time-out, for migrations, backups and restores. */
  patient: Sql;
  close(): Promise<void>;
}

async function inspect(client: Sql, url: string): Promise<{ isPooled: boolean }> {
  const { host, pathname } = new URL(url);
  const [setting] = await client`show server_encoding`.catch((error) => {
    throw new OperatorError(
      `Cannot connect to the database at ${host}${pathname}: ${describeError(error).message}`,
    );
  });
  if (setting?.server_encoding !== "UTF8") {
    throw new OperatorError(
      `The database's encoding is ${setting?.server_encoding}, and must be UTF8.`,
    );
  }
  return { isPooled: await isBehindPooler(client) };
}

/** Connects to `DATABASE_URL`, or else to the embedded Postgres, starting it if need be. */
export async function openDatabase(
  settings: Settings,
  options: HoldOptions = {},
): Promise<OpenDatabase> {
  const { url, release } = settings.DATABASE_URL
    ? { url: settings.DATABASE_URL, release: async () => {} }
    : await holdEmbeddedPostgres(settings.DATA_DIR, options);
  const patient = connect(url, {
    max: 1,
    prepare: false,
    query_timeout: 0,
    queue_timeout: 0,
    idle_timeout: 5,
  });
  const clients = [patient];
  const close = async () => {
    await Promise.all(clients.map((client) => client.end({ timeout: 1 })));
    await release();
  };

  try {
    const { isPooled } = await inspect(patient, url);
    // In transaction mode a pooler may lose prepared statements. `?prepare=true` says that it keeps them.
    const pool = connect(url, isPooled && !/[?&]prepare=/.test(url) ? { prepare: false } : {});
    clients.push(pool);
    return { pool, patient, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Returns the names of the migrations it applied. */
export function migrate({ patient }: OpenDatabase): Promise<string[]> {
  return patient.begin((tx) => applyMigrations(tx));
}
