import { renderToReadableStream } from "react-dom/server";
import {
  type EntryContext,
  type HandleErrorFunction,
  isRouteErrorResponse,
  ServerRouter,
} from "react-router";
import { RequestI18nContext } from "~/languages/provider";
import { contentSecurityPolicy, STREAMED_HEADER, scriptNonce } from "~/platform/http/headers";
import { getI18n, requestI18n } from "~/platform/language";
import { logError } from "~/platform/runtime/log";
import { placeOf } from "~/routes/layouts/areas";
import { MODULES_WITH_OWN_SOURCES, sourcesFor } from "~/routes/layouts/content-sources.server";
import { PolicyScopeContext } from "~/routes/layouts/policy-scope";

/** How long a loader's deferred data may take, in milliseconds. */
export const streamTimeout = 15_000;

const CRAWLER = /bot\b|crawler|spider/i;
const DEPTH_SEARCHED = 4;

function hasPromise(value: unknown, depth = DEPTH_SEARCHED): boolean {
  if (value instanceof Promise) return true;
  const isPlain = Array.isArray(value) || value?.constructor === Object;
  return (
    isPlain &&
    depth > 0 &&
    Object.values(value as object).some((each) => hasPromise(each, depth - 1))
  );
}

/** React Router builds a router from the manifest for each page. To render one, it needs only the routes that matched. */
function withMatchedRoutes(context: EntryContext): EntryContext {
  const { manifest, staticHandlerContext } = context;
  const routes = staticHandlerContext.matches.map(({ route: { id } }) => [id, manifest.routes[id]]);
  return { ...context, manifest: { ...manifest, routes: Object.fromEntries(routes) } };
}

export default async function handleRequest(
  request: Request,
  status: number,
  headers: Headers,
  context: EntryContext,
): Promise<Response> {
  const { matches, loaderData } = context.staticHandlerContext;
  // What streams in needs a script to reveal it, so only a route that defers data is not sent whole.
  const isStreamed =
    hasPromise(loaderData) && !CRAWLER.test(request.headers.get("user-agent") ?? "");
  const hasOwnPolicy = headers.has("Content-Security-Policy");
  const nonce = scriptNonce();
  const { area, module } = placeOf(matches.map(({ route }) => route.id));
  // A site has no frame, so nothing on it is translated unless its own page is.
  const i18n = area === "site" ? getI18n() : requestI18n();
  const html = await renderToReadableStream(
    <PolicyScopeContext value={{ modulesWithOwnSources: MODULES_WITH_OWN_SOURCES, hasOwnPolicy }}>
      <RequestI18nContext value={i18n}>
        <ServerRouter context={withMatchedRoutes(context)} url={request.url} nonce={nonce} />
      </RequestI18nContext>
    </PolicyScopeContext>,
    {
      nonce,
      progressiveChunkSize: Number.POSITIVE_INFINITY,
      onError: (error) => logError("Rendering failed", error),
    },
  );
  if (isStreamed) headers.set(...STREAMED_HEADER);
  else await html.allReady;

  headers.set("Content-Type", "text/html; charset=utf-8");
  if (!hasOwnPolicy)
    headers.set("Content-Security-Policy", contentSecurityPolicy(sourcesFor(module)));
  return new Response(html, { status, headers });
}

export const handleError: HandleErrorFunction = (error, { request }) => {
  if (!request.signal.aborted && !isRouteErrorResponse(error)) logError("Request failed", error);
};
