import type { IncomingMessage, ServerResponse } from "node:http";
import sirv from "sirv";
import { securityHeaders } from "~/platform/http/headers";
import type { Config } from "~/platform/runtime/config";

/** Answers a request for a file, or calls `next`. */
export type ServeAssets = (
  request: IncomingMessage,
  response: ServerResponse,
  next: () => void,
) => void;

const HIDDEN_FILE = /^[^?]*\/(\.|%2e)(?!well-known\/)/i;

/** Serves the built files, which the build has already compressed. */
export function builtAssets(folder: string, config: Config): ServeAssets {
  const logoPath = config.APP_LOGO?.startsWith("/") ? config.APP_LOGO : "";
  const serve = sirv(folder, {
    brotli: true,
    gzip: true,
    etag: true,
    // sirv's own test for dotfiles would also take "logo+.png" for a hidden file.
    dotfiles: true,
    extensions: [],
    setHeaders(response, path) {
      for (const [name, value] of securityHeaders(config)) response.setHeader(name, value);
      // The logo must load across origins, because webmail shows it.
      if (path === decodeURIComponent(logoPath))
        response.setHeader("cross-origin-resource-policy", "cross-origin");
      // Files under /assets carry a hash of their content in their name.
      const isHashed = path.startsWith("/assets/");
      response.setHeader(
        "Cache-Control",
        isHashed ? "public, max-age=31536000, immutable" : "public, max-age=3600",
      );
    },
  });
  return (request, response, next) => {
    const isRead = request.method === "GET" || request.method === "HEAD";
    if (isRead && !HIDDEN_FILE.test(request.url ?? "")) serve(request, response, next);
    else next();
  };
}
