import { createRequestHandler, type ServerBuild } from "react-router";
import { checkAccess } from "~/auth.server";
import { securityHeaders } from "~/platform/http/headers";
import { isCrossSite } from "~/platform/http/origin";
import { runInContext, type Visit } from "~/platform/runtime/context";
import { log, logError } from "~/platform/runtime/log";
import type { Runtime } from "~/platform/runtime/runtime";
import { isDatabaseUnavailable } from "~db/errors";
import { reportOutage, withExplainedFailures } from "./failures";

/** A request as a host hands it over. A `Request` is costly, so it is made only for the router. */
export interface Incoming extends Pick<Visit, "address" | "header" | "path"> {
  method: string;
  query: string;
  toRequest(): Request;
}

export interface Reply {
  status: number;
  headers: [name: string, value: string][];
  body: string | ReadableStream<Uint8Array> | null;
}

export type App = (incoming: Incoming, runtime: Runtime) => Promise<Reply>;

const READ_METHODS = ["GET", "HEAD"];
const WRITE_METHODS = ["POST", "PUT", "PATCH", "DELETE"];

function textReply(status: number, text: string): Reply {
  return { status, headers: [["Content-Type", "text/plain; charset=utf-8"]], body: `${text}\n` };
}

function lastResort(error: unknown): Reply {
  if (isDatabaseUnavailable(error)) {
    return {
      status: 503,
      headers: [["Content-Type", "application/json"]],
      body: JSON.stringify(reportOutage(error)),
    };
  }
  logError("Request failed", error);
  return textReply(500, "Something went wrong.");
}

function withStandardHeaders(reply: Reply, visit: Visit, runtime: Runtime): Reply {
  const own = new Set(reply.headers.map(([name]) => name.toLowerCase()));
  // A response that sets a cookie is never left cacheable.
  const setsCookie = visit.responseHeaders.length > 0 && own.delete("cache-control");
  const headers = setsCookie
    ? reply.headers.filter(([name]) => name !== "cache-control")
    : reply.headers;
  for (const header of securityHeaders(runtime.config)) {
    if (!own.has(header[0])) headers.push(header);
  }
  headers.push(["X-Request-Id", visit.id], ...visit.responseHeaders);
  return { ...reply, headers };
}

/** All that happens to a request on every host: its context, the HTTP policy, then the router. */
export function createApp(build: ServerBuild, mode: string): App {
  const route = createRequestHandler(withExplainedFailures(build), mode);

  async function answer({ method, path, query, header, toRequest }: Incoming): Promise<Reply> {
    if (READ_METHODS.includes(method)) {
      // Other apps ask this on each of their requests, and the router costs more than the check.
      if (path === "/auth/check") {
        const { status, headers, body } = await checkAccess(
          new URLSearchParams(query).getAll("role"),
        );
        return { status, headers: Object.entries(headers), body };
      }
    } else if (!WRITE_METHODS.includes(method)) {
      return textReply(405, "Method not allowed.");
    } else if (isCrossSite()) {
      log("warn", "Cross-site post refused", { path, origin: header("origin") });
      return textReply(403, "This form was sent from another site, so it was refused.");
    }
    const { status, headers, body } = await route(toRequest());
    return { status, headers: [...headers], body };
  }

  return (incoming, runtime) => {
    const { path, address, header } = incoming;
    const visit: Visit = {
      id: crypto.randomUUID(),
      path,
      address,
      header,
      responseHeaders: [],
      memo: new Map(),
    };
    return runInContext({ runtime, visit }, async () => {
      const reply = await answer(incoming).catch(lastResort);
      runtime.metrics.responses.inc({ class: `${Math.floor(reply.status / 100)}xx` });
      log("debug", "Request", { method: incoming.method, path, status: reply.status });
      return withStandardHeaders(reply, visit, runtime);
    });
  };
}
