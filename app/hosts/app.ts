import type { ServerBuild } from "react-router";
import { checkAccess } from "~/auth.server";
import { MODULES } from "~/modules.server";
import { isCrossSite, isSafeMethod } from "~/platform/http/origin";
import { type RequestContext, runInContext } from "~/platform/runtime/context";
import { log, logError } from "~/platform/runtime/log";
import type { Runtime } from "~/platform/runtime/runtime";
import { isDatabaseOutage } from "~db/errors";
import { checkModules } from "./check-modules";
import { createHandlerWithErrorPages, reportOutage } from "./failures";
import { withPrivateLoaders } from "./private-loaders";
import { type Reply, withStandardHeaders } from "./reply";
import { mapRoutes } from "./server-build";

/**
 * A request as the Node or Workers host passes it to the app. A web `Request` is costly to make, so
 * it is made only for React Router.
 */
export interface IncomingRequest
  extends Pick<RequestContext, "address" | "header" | "path" | "allowSeconds"> {
  method: string;
  query: string;
  toRequest(): Request;
}

export type App = (incoming: IncomingRequest, runtime: Runtime) => Promise<Reply>;

const WRITE_METHODS = ["POST", "PUT", "PATCH", "DELETE"];

function textReply(status: number, text: string): Reply {
  return { status, headers: [["Content-Type", "text/plain; charset=utf-8"]], body: `${text}\n` };
}

function lastResort(error: unknown): Reply {
  if (isDatabaseOutage(error)) {
    const body = JSON.stringify(reportOutage(error));
    return { status: 503, headers: [["Content-Type", "application/json"]], body };
  }
  logError("Request failed", error);
  return textReply(500, "Something went wrong.");
}

/**
 * React Router answers a foreign Origin with a bare 400, before our middleware can explain or allow
 * it. So the router is shown neither that header nor a cross-site post's cookies.
 */
function forRouter(request: Request): Request {
  const isForeign = !isSafeMethod(request.method) && isCrossSite();
  if (!isForeign && request.headers.get("origin") !== "null") return request;
  const headers = new Headers(request.headers);
  headers.delete("origin");
  if (isForeign) headers.delete("cookie");
  return new Request(request, { headers });
}

/** All that happens to a request on every host: its context, the HTTP policy, then the router. */
export function createApp(build: ServerBuild, mode: string): App {
  const routes = mapRoutes(build);
  checkModules(MODULES, routes);
  const route = createHandlerWithErrorPages(withPrivateLoaders(build), mode);

  async function answer({ method, path, query, toRequest }: IncomingRequest): Promise<Reply> {
    // Other apps call `/auth/check` on each of their requests, so it bypasses the router, which costs
    // more than the check.
    if (isSafeMethod(method) && path === "/auth/check") {
      const { status, headers, body } = await checkAccess(new URLSearchParams(query));
      return { status, headers: Object.entries(headers), body };
    }
    if (!isSafeMethod(method) && !WRITE_METHODS.includes(method))
      return textReply(405, "Method not allowed.");
    const { status, headers, body } = await route(forRouter(toRequest()));
    return { status, headers: [...headers], body };
  }

  return (incoming, runtime) => {
    const { path, address, header, allowSeconds } = incoming;
    const request: RequestContext = {
      id: crypto.randomUUID(),
      path,
      address,
      header,
      allowSeconds,
      routes,
      responseHeaders: [],
      memo: new Map(),
    };
    return runInContext({ runtime, request }, async () => {
      const reply = await answer(incoming).catch(lastResort);
      runtime.metrics.responses.inc({ class: `${Math.floor(reply.status / 100)}xx` });
      log("debug", "Request", { method: incoming.method, path, status: reply.status });
      return withStandardHeaders(reply, request, runtime.config);
    });
  };
}
