/** Options that providers put in their URLs for other drivers. Postgres would refuse them. */
const FOR_OTHER_DRIVERS = [
  ...["pgbouncer", "schema", "connection_limit", "pool_timeout", "socket_timeout", "sslaccept"],
  ...["statement_cache_size", "supa", "workaround", "uselibpqcompat", "sslcompression", "sslsni"],
  ...["gssencmode", "keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count"],
  ...["fallback_application_name", "load_balance_hosts"],
];

/** Splits by hand: with several hosts, or a socket in `?host=`, it is no URL to JavaScript. */
export function splitUrl(url: string): { address: string; options: URLSearchParams } {
  const [address = "", ...query] = url.split("?");
  return { address, options: new URLSearchParams(query.join("?")) };
}

/** The URL as our driver needs it. */
export function forDriver(url: string): string {
  const { address, options } = splitUrl(url);
  if (options.get("pgbouncer") === "true") {
    options.set("prepare", "false");
    options.set("max_pipeline", "1");
  }
  if (options.get("sslmode") === "no-verify") options.set("sslmode", "require");
  for (const name of FOR_OTHER_DRIVERS) options.delete(name);
  return `${address}?${options}`;
}
