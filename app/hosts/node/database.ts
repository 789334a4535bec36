import type { Sql } from "postgres";
import { OperatorError, type Settings } from "~/platform/config";
import { describeError } from "~/platform/log";
import { connect, isBehindPooler } from "~db/client";
import { applyMigrations } from "~db/migrate";
import { prepareEveryQuery } from "~db/prepare";
import { type HoldOptions, holdEmbeddedPostgres } from "./postgres/hold";

export interface OpenDatabase {
  /** A pool for requests, with short time-outs. */
  pool: Sql;
  /** One connection on which quick reads are pipelined: many go in one write to the socket. */
  fastLane: Sql;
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

function connectDirectly(url: string) {
  // A search needs a plan made for its own text, however often the statement has run.
  const pool = connect(url, { connection: { plan_cache_mode: "force_custom_plan" } });
  return { pool: prepareEveryQuery(pool), fastLane: connect(url, { max: 1 }) };
}

/** In transaction mode a pooler loses prepared statements, and hangs on pipelined unprepared ones. */
function connectToPooler(url: string) {
  const pool = connect(url, { prepare: false, max_pipeline: 1 });
  return { pool, fastLane: pool };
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
    max_pipeline: 1,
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
    const { pool, fastLane } = isPooled ? connectToPooler(url) : connectDirectly(url);
    clients.push(pool, fastLane);
    return { pool, fastLane, patient, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Returns the names of the migrations it applied. */
export function migrate({ patient }: OpenDatabase): Promise<string[]> {
  return patient.begin((tx) => applyMigrations(tx));
}
