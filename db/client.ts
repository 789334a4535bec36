import postgres, { type Options, type Sql } from "postgres";
import { optionsOf } from "./url";

export const OLDEST_POSTGRES = 15;

export type ClientOptions = Options<Record<string, never>>;

/** Short waits, so that an outage is a prompt 503 and not a pile of hung requests. */
const DEFAULTS = {
  connect_timeout: 3,
  query_timeout: 5,
  cancel_timeout: 1,
  queue_timeout: 5,
  backoff: 0.2,
} satisfies ClientOptions;

/** Opens a lazy pool. An option in the URL's query beats our default for it. */
export function connect(url: string, options: ClientOptions = {}): Sql {
  const inUrl = optionsOf(url);
  const defaults = Object.entries(DEFAULTS).filter(([name]) => !inUrl.has(name));
  return postgres(url, {
    ...Object.fromEntries(defaults),
    onnotice: () => {},
    ...options,
    // Dates are read as text, so the server's own style must not apply.
    connection: { DateStyle: "ISO", ...options.connection },
  });
}

/** A pooler answers the handshake itself, so the process id it announces is not the backend's. */
export async function isBehindPooler(client: Sql): Promise<boolean> {
  const result = await client.unsafe("select pg_backend_pid() as pid");
  return result[0]?.pid !== result.state.pid;
}
