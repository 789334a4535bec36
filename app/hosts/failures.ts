import { redirect, type ServerBuild } from "react-router";
import { CHANGE_PASSWORD_ROUTE } from "~/auth/core/guards/middleware";
import { getViewer, isAuthError } from "~/auth.server";
import type { Failure } from "~/components/error-page";
import { HttpError } from "~/platform/http/http-error";
import { loginPath } from "~/platform/http/local-path";
import { addResponseHeader, config } from "~/platform/runtime/context";
import { logError } from "~/platform/runtime/log";
import { isDatabaseUnavailable } from "~db/errors";

interface RouteArgs {
  request: Request;
  url: URL;
}

/** After a post, the page that held the form: the post's own address may be no page at all. */
function pageToReturnTo({ request, url }: RouteArgs): string {
  if (request.method === "GET" || request.method === "HEAD") return url.pathname + url.search;
  const referrer = request.headers.get("referer") ?? "";
  return referrer.startsWith(`${url.origin}/`) ? referrer.slice(url.origin.length) : "/";
}

/** Logs an outage, and gives the body of the 503 that answers it. */
export function reportOutage(error: unknown): { code: string; message: string } {
  logError("Database unavailable", error);
  addResponseHeader("Retry-After", "5");
  return { code: "AUTH_UNAVAILABLE", message: "The service is unavailable just now." };
}

async function toResponse(error: unknown, args: RouteArgs): Promise<unknown> {
  if (isAuthError(error, "AUTH_UNAUTHORIZED", "AUTH_SESSION_EXPIRED")) {
    return redirect(loginPath(pageToReturnTo(args)));
  }
  if (isAuthError(error, "AUTH_PASSWORD_CHANGE_REQUIRED")) return redirect(CHANGE_PASSWORD_ROUTE);
  if (isAuthError(error) || error instanceof HttpError) {
    const code = isAuthError(error) ? error.code : undefined;
    const failure: Failure = { code, message: error.message, viewer: await getViewer() };
    return Response.json(failure, { status: error.status });
  }
  if (isDatabaseUnavailable(error)) {
    const failure: Failure = { ...reportOutage(error), viewer: { appName: config().APP_NAME } };
    return Response.json(failure, { status: 503 });
  }
  return error;
}

function explained<Args extends RouteArgs, Rest extends unknown[], Result>(
  handler: (args: Args, ...rest: Rest) => Result,
): (args: Args, ...rest: Rest) => Promise<Awaited<Result>> {
  return async (args, ...rest): Promise<Awaited<Result>> => {
    try {
      return await handler(args, ...rest);
    } catch (error) {
      throw await toResponse(error, args);
    }
  };
}

/**
 * Lets any loader, action or middleware leave an `AuthError` uncaught: it becomes the redirect or
 * error page it stands for. React Router alone would answer 500, and middleware cannot catch it.
 */
export function withExplainedFailures(build: ServerBuild): ServerBuild {
  const routes = Object.entries(build.routes).map(([id, route]) => {
    if (!route) return [id, route];
    const { loader, action, middleware } = route.module;
    const module = {
      ...route.module,
      loader: loader && explained(loader),
      action: action && explained(action),
      middleware: middleware?.map(explained),
    };
    return [id, { ...route, module }];
  });
  return { ...build, routes: Object.fromEntries(routes) };
}
