import type { Sql } from "postgres";
import { OperatorError, type Settings } from "~/platform/runtime/config";
import { describeError } from "~/platform/runtime/log";
import { type ClientOptions, connect, isBehindPooler } from "~db/client";
import { optionsOf, toDriverUrl } from "~db/url";
import { lastBackupFile } from "../backup/automatic";
import { type AttachOptions, attachToEmbeddedPostgres } from "../embedded-postgres/attach";
import type { BinaryOptions } from "../embedded-postgres/programs";

export interface OpenDatabase {
  /** A pool for requests, with short time-outs. */
  pool: Sql;
  /** One connection on which quick reads are pipelined: many go in one write to the socket. */
  fastLane: Sql;
  /** A pool that connects only when a write must commit apart from the transaction under way. */
  spare: Sql;
  /** A separate pool for modules' jobs and hooks, which may hang. */
  jobs: Sql;
  /** One connection with no time-out, for migrations, backups and restores. */
  patient: Sql;
  close(): Promise<void>;
}

const READ_ONLY_PARAMETERS = ["in_hot_standby", "default_transaction_read_only"];
const RECONNECT_MS = 1000;
const SPARE = { max: 1, idle_timeout: 5 };
const JOBS = { max: 4, idle_timeout: 30 };

const REMEDIES: [cause: RegExp, remedy: string][] = [
  [
    /unrecognized configuration parameter|unsupported startup parameter/,
    "Remove that option from DATABASE_URL",
  ],
  [
    /certificate|SSL/,
    "If the server's certificate is from an authority of its own, add sslrootcert=FILE to DATABASE_URL. To go unverified or unencrypted on a network that you trust, add sslmode=require or sslmode=disable",
  ],
];

function cannotConnect(url: string, error: unknown, client?: Sql): OperatorError {
  // If a password has an unescaped character, the host and the driver's message may contain part of
  // it, so neither is shown.
  if (/^\w+:\/\/[^/?]*[/?].*@/.test(url.replace(/[?&](user|password|ssl\w+)=[^&]*/g, "")))
    return new OperatorError(
      "Cannot connect to the database. DATABASE_URL has an @ after its host, so percent-encode any / ? or @ in the password, as %2F, %3F and %40.",
    );
  const { message } = describeError(error);
  if (!client) return new OperatorError(`DATABASE_URL cannot be used: ${message}`);
  const { host, port, database } = client.options;
  const [, remedy] = REMEDIES.find(([cause]) => cause.test(message)) ?? [];
  return new OperatorError(
    `Cannot connect to the database at ${host[0]}:${port[0]}/${database}: ${message}${remedy ? `. ${remedy}.` : ""}`,
  );
}

/** Returns the search path to ask for, if the user's own would not lead to our tables. */
async function inspect(client: Sql): Promise<{ isPooled: boolean; searchPath?: string }> {
  const [found] = await client`
    select current_setting('server_encoding') as encoding, current_setting('search_path') as path,
      current_schema() is distinct from 'public' as strays`;
  if (found?.encoding !== "UTF8") {
    throw new OperatorError(`The database's encoding is ${found?.encoding}, and must be UTF8.`);
  }
  const searchPath = found.strays ? ["public", found.path].filter(Boolean).join(", ") : undefined;
  return { isPooled: await isBehindPooler(client), searchPath };
}

/**
 * After a failover, open connections can stay with a read-only server. While one does, all
 * connections are renewed each second, so reads carry on and the new primary is found as soon as it
 * is up.
 */
function leavingReadOnlyServers(clients: Sql[]): ClientOptions {
  const isReadOnly = ({ parameters }: Sql) =>
    READ_ONLY_PARAMETERS.some((name) => parameters[name] === "on");
  let timer: NodeJS.Timeout | undefined;
  function renew(): void {
    for (const client of clients) void client.close();
    timer = clients.some(isReadOnly) ? timer?.refresh() : undefined;
  }
  return {
    onparameter(name, value) {
      if (READ_ONLY_PARAMETERS.includes(name) && value === "on") {
        timer ??= setTimeout(renew, RECONNECT_MS).unref();
      }
    },
  };
}

async function connectForRequests(
  url: string,
  patient: Sql,
): Promise<Pick<OpenDatabase, "pool" | "fastLane" | "spare" | "jobs">> {
  const { isPooled, searchPath } = await inspect(patient);
  const clients: Sql[] = [];
  const open = (options: ClientOptions) => {
    const client = connect(url, { ...leavingReadOnlyServers(clients), ...options });
    clients.push(client);
    return client;
  };
  // With `min`, a connection that has grown old is replaced at once, and not while someone waits.
  if (isPooled || optionsOf(url).get("prepare") === "false") {
    // In transaction mode a pooler loses prepared statements, and hangs on pipelined unprepared ones.
    const plainly = { prepare: false, max_pipeline: 1 };
    const pool = open({ min: 1, ...plainly });
    const [spare, jobs] = [open({ ...SPARE, ...plainly }), open({ ...JOBS, ...plainly })];
    return { pool, fastLane: pool, spare, jobs };
  }
  const connection = searchPath ? { search_path: searchPath } : undefined;
  // A search needs a query plan made for its own text, so Postgres must not switch to a generic plan.
  const pool = open({
    min: 1,
    connection: { ...connection, plan_cache_mode: "force_custom_plan" },
  });
  return {
    pool,
    fastLane: open({ connection, max: 1, min: 1 }),
    spare: open({ connection, ...SPARE }),
    jobs: open({ connection, ...JOBS }),
  };
}

export function postgresBinaryOptions(settings: Settings): BinaryOptions {
  return { binFolder: settings.POSTGRES_BIN_DIR, lastBackup: () => lastBackupFile(settings) };
}

/** Connects to `DATABASE_URL`, or else to the embedded Postgres, starting it if need be. */
export async function openDatabase(
  settings: Settings,
  options: AttachOptions = {},
): Promise<OpenDatabase> {
  const { url, release } = settings.DATABASE_URL
    ? { url: settings.DATABASE_URL, release: async () => {} }
    : await attachToEmbeddedPostgres(settings.DATA_DIR, {
        ...postgresBinaryOptions(settings),
        ...options,
      });
  const clients: Sql[] = [];
  const close = async () => {
    await Promise.all(clients.map((client) => client.end({ timeout: 1 })));
    await release();
  };

  try {
    const { patient, driverUrl } = await connectPatiently(url, settings);
    clients.push(patient);
    const pools = await connectForRequests(driverUrl, patient);
    clients.push(...Object.values(pools));
    return { ...pools, patient, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function connectPatiently(
  url: string,
  settings: Settings,
): Promise<{ patient: Sql; driverUrl: string }> {
  const patience = { query_timeout: 0, queue_timeout: 0, idle_timeout: 5 };
  let patient: Sql | undefined;
  try {
    const driverUrl = settings.DATABASE_URL ? toDriverUrl(url, settings, "prefer") : url;
    patient = connect(driverUrl, { max: 1, prepare: false, max_pipeline: 1, ...patience });
    await patient`select`;
    return { patient, driverUrl };
  } catch (error) {
    await patient?.end({ timeout: 0 });
    throw cannotConnect(url, error, patient);
  }
}
