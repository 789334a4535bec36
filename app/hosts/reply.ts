import { securityHeaders } from "~/platform/http/headers";
import type { Config } from "~/platform/runtime/config";
import type { RequestContext } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";

export interface Reply {
  status: number;
  /** Headers that come from React Router have their names in lower case. */
  headers: [name: string, value: string][];
  body: string | ReadableStream<Uint8Array> | null;
}

/** Every header by which a route can tell some cache to keep its response. */
const CACHING = /cache-control$|^(surrogate-control|edge-control|x-accel-expires|expires)$/;

function isForOneBrowser([name, value]: [string, string]): boolean {
  return (
    name === "cache-control" &&
    /\b(private|no-store)\b(?!=)/i.test(value) &&
    !/public|s-maxage/i.test(value)
  );
}

/**
 * Removes caching headers from a response that sets a cookie, and public ones from a response that
 * read the session.
 */
function withSafeCaching(headers: Reply["headers"], request: RequestContext): Reply["headers"] {
  const asked = headers.filter(([name]) => CACHING.test(name));
  if (asked.length === 0) return [...headers];
  const setsCookie =
    request.responseHeaders.length > 0 || headers.some(([name]) => name === "set-cookie");
  const refused = asked.filter(
    (header) => setsCookie || (request.session === "read" && !isForOneBrowser(header)),
  );
  // A streamed page is still being rendered, so a public one must not read the session from here
  // on.
  if (asked.some((header) => !refused.includes(header) && !isForOneBrowser(header)))
    request.session = "barred";
  return headers.filter((header) => !refused.includes(header));
}

/** nginx answers 502 to more than 4 KB of headers. This leaves room for those that the host adds. */
const MAX_HEADER_BYTES = 3900;
const LEADS_ON = /^(location|x-auth-login)$/i;

/** Where the headers would be too large, a redirect within the app loses its query, and then its path. */
function withShortRedirect(
  headers: Reply["headers"],
  { routes }: RequestContext,
): Reply["headers"] {
  const size = headers.reduce((sum, [name, value]) => sum + name.length + value.length + 4, 0);
  if (size <= MAX_HEADER_BYTES) return headers;
  return headers.map(([name, value]) => {
    if (!LEADS_ON.test(name) || !/^\/(?!\/)/.test(value)) return [name, value];
    log("warn", "Redirect shortened", { bytes: size });
    const path = value.replace(/[?#].*/, "");
    return [name, size - value.length + path.length <= MAX_HEADER_BYTES ? path : routes.home];
  });
}

export function withStandardHeaders(reply: Reply, request: RequestContext, config: Config): Reply {
  const headers = withSafeCaching(reply.headers, request);
  const own = new Set(headers.map(([name]) => name.toLowerCase()));
  for (const header of securityHeaders(config)) {
    if (!own.has(header[0])) headers.push(header);
  }
  headers.push(["X-Request-Id", request.id], ...request.responseHeaders);
  return { ...reply, headers: withShortRedirect(headers, request) };
}
