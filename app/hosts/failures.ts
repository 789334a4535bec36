import { createElement } from "react";
import {
  createRequestHandler,
  type MiddlewareFunction,
  Outlet,
  redirect,
  type ServerBuild,
} from "react-router";
import { type AuthError, isAuthError } from "~/auth.server";
import type { Failure } from "~/components/error-page";
import { asDatabaseRefusal } from "~/forms/database-refusal.server";
import { awaitGuards, MissingAwait, watchHandler } from "~/platform/guard-watch";
import { refuseUnreadableBody } from "~/platform/http/body-limit";
import { clearFlash } from "~/platform/http/flash";
import { HttpError } from "~/platform/http/http-error";
import { normalizeRoutePattern } from "~/platform/http/local-path";
import { wantsJson } from "~/platform/http/origin";
import { getI18n, requestI18n } from "~/platform/language";
import { addResponseHeader, requestContext } from "~/platform/runtime/context";
import { describeError, log, logError } from "~/platform/runtime/log";
import { emptyFrame, getFrameViewer } from "~/routes/layouts/frame.server";
import { findPostgresFault, isDatabaseOutage, rootCause } from "~db/errors";
import { type RouteArgs, redirectForAuthError } from "./remedies";
import { withEachRoute } from "./server-build";

type Middleware = MiddlewareFunction<Response>;

interface Failed {
  status: number;
  failure: Failure;
}

const RENDERED = /^text\/(html|x-script)/;
const FAILED = Symbol("how this request failed");
const HAS_MISSING_AWAIT = Symbol("whether a guard refused this request, and was not awaited");
const failed = () => requestContext().memo.get(FAILED) as Failed | undefined;

/** Logs an outage, and gives the body of the 503 that answers it. */
export function reportOutage(error: unknown): { code: string; message: string } {
  logError("Database unavailable", error);
  addResponseHeader("Retry-After", "5");
  return { code: "AUTH_UNAVAILABLE", message: /* i18n */ "The service is unavailable just now." };
}

function fail(status: number, failure: Failure): Response {
  requestContext().memo.set(FAILED, { status, failure } satisfies Failed);
  return Response.json(failure, { status });
}

/** Adds what a developer needs to know, and a visitor must not see. */
function explainToDeveloper(error: unknown, { pattern }: RouteArgs): void {
  if (error instanceof HttpError && error.status === 413)
    error.message += ` To allow more, give "${normalizeRoutePattern(pattern)}" an entry in its module's uploadLimits.`;
  if (!(error instanceof Error) || rootCause(error) === error) return;
  const cause = `${describeError(error).message}\n\n`;
  Object.assign(error, { stack: cause + error.stack, message: cause + error.message });
}

/** The English message for programs and, if it differs, what a person is shown. */
function inBothLanguages(error: AuthError | HttpError): Failure {
  const translated = error.translate(requestContext().isSite ? getI18n() : requestI18n());
  return { message: error.message, ...(translated !== error.message && { translated }) };
}

/** An id in the address that its column cannot hold names no record. */
function asMissingRecord(error: unknown, { params, url }: RouteArgs): HttpError | undefined {
  const { code = "", message = "" } = findPostgresFault(error) ?? {};
  const isQuoted = (value = "") =>
    message.includes(`"${value}"`) || message.includes(`"${Number(value)}"`);
  const isInAddress =
    Object.values(params).some(isQuoted) || (code === "22021" && url.href.includes("%00"));
  return code.startsWith("22") && isInAddress
    ? new HttpError(404, /* i18n */ "There is no such record.")
    : undefined;
}

async function toResponse(thrown: unknown, args: RouteArgs): Promise<unknown> {
  const error =
    asMissingRecord(thrown, args) ?? asDatabaseRefusal(thrown, new FormData()) ?? thrown;
  if (import.meta.env.MODE === "development") explainToDeveloper(error, args);
  const remedy = wantsJson() ? undefined : redirectForAuthError(error, args);
  if (remedy) return redirect(remedy);
  if (error instanceof HttpError && error.status === 400)
    log("warn", "Bad request", { reason: error.message });
  if (isAuthError(error) || error instanceof HttpError) {
    const viewer = requestContext().isSite ? undefined : await getFrameViewer();
    return fail(error.status, { code: error.code, ...inBothLanguages(error), viewer });
  }
  if (isDatabaseOutage(error)) {
    const { code, message } = reportOutage(error);
    const words = inBothLanguages(new HttpError(503, message));
    return fail(503, { code, ...words, viewer: emptyFrame() });
  }
  if (error instanceof Error) requestContext().memo.set(FAILED, { status: 500, failure: {} });
  return error;
}

/** Logs the missing `await`, and returns the guard's error, so that the request is answered as if the guard had been awaited. */
function reportMissingAwait(
  { refusal }: MissingAwait,
  { pattern }: RouteArgs,
  id: string,
): unknown {
  log("error", "Missing await", {
    route: normalizeRoutePattern(pattern),
    route_id: id,
    reason: `A guard refused (${describeError(refusal).code}) and nothing awaited or caught it. Put await before the call.`,
  });
  requestContext().memo.set(HAS_MISSING_AWAIT, true);
  clearFlash();
  return refusal;
}

function explained<Args extends RouteArgs, Rest extends unknown[], Result>(
  routeId: string,
  handler: (args: Args, ...rest: Rest) => Result,
): (args: Args, ...rest: Rest) => Promise<Awaited<Result>> {
  return async (args, ...rest): Promise<Awaited<Result>> => {
    try {
      return await watchHandler(() => handler(args, ...rest));
    } catch (error) {
      const cause =
        error instanceof MissingAwait ? reportMissingAwait(error, args, routeId) : error;
      throw await toResponse(cause, args);
    }
  };
}

/** Delays the routes below a middleware until the guards that the middleware called have passed. */
function afterItsGuards(middleware: Middleware): Middleware {
  return (args, next) =>
    middleware(args, async () => {
      await awaitGuards();
      return next();
    });
}

/** An error as JSON, in the shape that the specification gives for programs. */
function asJson({ status, failure }: Failed): Response {
  const { code = `HTTP_${status}`, message = "Something went wrong." } = failure;
  return Response.json({ code, message }, { status });
}

function throwFailure(): never {
  throw Response.json(failed()?.failure, { status: failed()?.status });
}

/**
 * Lets any loader, action or middleware leave an `AuthError` uncaught: it becomes the redirect or
 * error page it stands for. React Router alone would answer 500, and middleware cannot catch it.
 */
export function createHandlerWithErrorPages(
  build: ServerBuild,
  mode: string,
): (request: Request) => Promise<Response> {
  const handle = createRequestHandler(
    withEachRoute(build, ({ id, module: { loader, action, middleware } }) => ({
      loader: loader && explained(id, loader),
      action:
        action &&
        explained(id, (args) => {
          refuseUnreadableBody(args.request);
          return action(args);
        }),
      middleware: middleware?.map((each) => explained(id, afterItsGuards(each))),
    })),
    mode,
  );
  // A route with no component, such as an export, fails in JSON. This second handler shows the same
  // failure as a page.
  const showFailure = createRequestHandler(
    withEachRoute(build, ({ module, id }) => ({
      default: module.default ?? (() => createElement(Outlet)),
      middleware: id === "root" ? undefined : [throwFailure],
    })),
    mode,
  );

  return async (request) => {
    const response = await handle(request);
    const outcome = failed();
    if (!outcome) return response;
    const isRendered = RENDERED.test(response.headers.get("content-type") ?? "");
    const isFailure = outcome.status === response.status;
    // When one loader forgets to await its guard, the loaders beside it have already run, and their
    // data must not be sent.
    const isTainted = isRendered && requestContext().memo.has(HAS_MISSING_AWAIT);
    const isData = new URL(request.url).pathname.endsWith(".data");
    if (wantsJson() && !isData && (isFailure || isTainted)) return asJson(outcome);
    if (isTainted) return showFailure(new Request(request.url, { method: request.method }));
    if (!isFailure || isRendered) return response;
    const isForPerson =
      request.headers.get("accept")?.includes("text/html") || outcome.failure.code === "CROSS_SITE";
    if (isForPerson) return showFailure(new Request(request.url));
    return outcome.failure.message ? asJson(outcome) : response;
  };
}
