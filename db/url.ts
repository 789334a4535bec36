import postgres from "postgres";

/** Options that providers put in their URLs for other drivers. Postgres would refuse them. */
const FOR_OTHER_DRIVERS = [
  ...["pgbouncer", "schema", "connection_limit", "pool_timeout", "socket_timeout", "sslaccept"],
  ...["statement_cache_size", "supa", "workaround", "uselibpqcompat", "sslcompression", "sslsni"],
  ...["gssencmode", "keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count"],
  ...["fallback_application_name", "load_balance_hosts"],
];

/** Loopback, a socket's folder, or Hyperdrive's end inside a Worker. */
const LOCAL_HOST = /^(localhost|127(\.\d+){3}|\[?::1\]?|\/.*|.*\.hyperdrive\.local)$/;

export const isLocalHost = (host: string): boolean => LOCAL_HOST.test(host);

/** With several hosts, or with none, the whole is no URL to JavaScript. */
export const optionsOf = (url: string): URLSearchParams =>
  new URLSearchParams(/\?(.*)/s.exec(url)?.[1]);

/**
 * The URL as our driver needs it. Unless the URL or the settings say otherwise, a connection that
 * crosses a network has its certificate verified, and a local one has `localMode`.
 */
export function toDriverUrl(
  url: string,
  { PGSSLMODE, PGSSLROOTCERT }: { PGSSLMODE?: string; PGSSLROOTCERT?: string },
  localMode: "prefer" | "disable",
): string {
  const [address] = url.split("?");
  const options = optionsOf(url);
  // It is the default, and the driver does not know it by name.
  if (options.get("target_session_attrs") === "any") options.delete("target_session_attrs");
  const isLocal = postgres(`${address}?${options}`).options.host.every(isLocalHost);
  const hasAuthority = Boolean(PGSSLROOTCERT) || options.has("sslrootcert");
  const given = options.get("sslmode") ?? options.get("ssl") ?? PGSSLMODE ?? process.env.PGSSL;
  // Prisma spells verify-full in this way.
  const isStrict = options.get("sslaccept") === "strict" && given !== "disable";
  const usual = isLocal && !hasAuthority ? localMode : "verify-full";
  options.set("sslmode", isStrict ? "verify-full" : (given ?? usual));
  if (PGSSLROOTCERT && !options.has("sslrootcert")) options.set("sslrootcert", PGSSLROOTCERT);
  if (options.get("pgbouncer") === "true") options.set("prepare", "false");
  for (const name of FOR_OTHER_DRIVERS) options.delete(name);
  return `${address}?${options}`;
}
