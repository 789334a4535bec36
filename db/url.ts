/** Options that providers put in their URLs for other drivers. Postgres would refuse them. */
const FOR_OTHER_DRIVERS = [
  ...["pgbouncer", "schema", "connection_limit", "pool_timeout", "socket_timeout", "sslaccept"],
  ...["statement_cache_size", "supa", "workaround", "uselibpqcompat", "sslcompression", "sslsni"],
  ...["gssencmode", "keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count"],
  ...["fallback_application_name", "load_balance_hosts"],
];

/** To libpq, all before an `@` that precedes the first `/` is the user and password, with any `?` in it. */
function escapePassword(url: string): string {
  const isQuery = /^\w+:\/\/[^:@/?]*(:\d+)?\?\w+=/.test(url);
  return isQuery ? url : url.replace(/^\w+:\/\/[^@/]*@/, (login) => login.replaceAll("?", "%3F"));
}

/** Whether what is taken for the host or the database may be a piece of a password with a `/` or `@`. */
export function mayHaveCutPassword(url: string): boolean {
  const { address, options } = splitUrl(url);
  const afterHost = address.replace(/^\w+:\/\/[^/]*/, "");
  const isInOption = ([name, value]: [string, string]) =>
    name.includes("@") ||
    (value.includes("@") && !/^(user|password|application_name|ssl\w+)$/.test(name));
  return afterHost.includes("@") || [...options].some(isInOption);
}

/** Splits by hand: with several hosts, or a socket in `?host=`, it is no URL to JavaScript. */
export function splitUrl(url: string): { address: string; options: URLSearchParams } {
  const [address = "", ...query] = escapePassword(url).split("?");
  return { address, options: new URLSearchParams(query.join("?")) };
}

function verifyAsPrismaDoes(options: URLSearchParams): void {
  if (options.get("sslmode") !== "disable") options.set("sslmode", "verify-full");
  // To Prisma, a certificate that comes with no key is the authority's.
  const authority = !options.has("sslkey") && options.get("sslcert");
  if (!authority) return;
  options.delete("sslcert");
  options.set("sslrootcert", authority);
}

/** The URL as our driver needs it. */
export function forDriver(url: string): string {
  const { address, options } = splitUrl(url);
  if (options.get("pgbouncer") === "true") {
    options.set("prepare", "false");
    options.set("max_pipeline", "1");
  }
  if (options.get("sslmode") === "no-verify") options.set("sslmode", "require");
  if (options.get("sslaccept") === "strict") verifyAsPrismaDoes(options);
  // It is the default, and the driver does not know it by name.
  if (options.get("target_session_attrs") === "any") options.delete("target_session_attrs");
  for (const name of FOR_OTHER_DRIVERS) options.delete(name);
  return `${address}?${options}`;
}

/** What `?ssl=` means as an `sslmode`. */
const SSL_FLAGS: Record<string, string> = {
  true: "require",
  1: "require",
  false: "disable",
  0: "disable",
};

type Environment = Record<string, string | undefined>;

/** The URLs to try in turn, as libpq does where `sslmode` is `prefer`, `allow` or not given. */
export function tlsAttempts(
  url: string,
  env: Environment,
  fileExists: (path: string) => boolean,
): string[] {
  const { address, options } = splitUrl(url);
  const withMode = (sslmode: string) => {
    options.set("sslmode", sslmode);
    return `${address}?${options}`;
  };
  if (options.get("host")?.startsWith("/")) return [withMode("disable")];
  const asksForTls =
    ["sslrootcert", "sslcert", "sslnegotiation"].some((name) => options.has(name)) ||
    options.get("sslaccept") === "strict";
  const given = options.get("sslmode") ?? options.get("ssl") ?? env.PGSSLMODE ?? env.PGSSL;
  const authority = env.PGSSLROOTCERT ?? "";
  const usual = authority === "system" ? "verify-full" : asksForTls ? "require" : "prefer";
  const mode = SSL_FLAGS[given ?? ""] ?? (given || usual);
  // Where there is an authority's file, even `require` checks the certificate against it.
  const verifies =
    mode.startsWith("verify") ||
    (mode === "require" && (authority === "system" || fileExists(authority)));
  if (authority && verifies && !options.has("sslrootcert")) options.set("sslrootcert", authority);
  if (options.get("sslaccept") === "strict") return [withMode(mode)];
  return ({ prefer: ["prefer", "disable"], allow: ["disable", "require"] }[mode] ?? [mode]).map(
    withMode,
  );
}

/** Whether TLS is asked for only by `ssl=true` or its like, with nothing to check the certificate by. */
export function isUncheckedSslFlag(
  url: string,
  env: Environment,
  fileExists: (path: string) => boolean,
): boolean {
  const { options } = splitUrl(url);
  const flag = options.get("sslmode") ?? options.get("ssl") ?? env.PGSSLMODE ?? env.PGSSL;
  if (!url || SSL_FLAGS[flag ?? ""] !== "require") return false;
  const used = splitUrl(forDriver(tlsAttempts(url, env, fileExists)[0] ?? "")).options;
  return used.get("sslmode") === "require" && !used.has("sslrootcert");
}
