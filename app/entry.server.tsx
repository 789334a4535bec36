import { renderToReadableStream } from "react-dom/server";
import {
  type EntryContext,
  type HandleErrorFunction,
  isRouteErrorResponse,
  ServerRouter,
} from "react-router";
import { pagePolicy, scriptNonce } from "~/platform/headers";
import { logError } from "~/platform/log";

/** `ServerRouter` rebuilds every route it is given for each page, a cost that would grow with the app. */
function withMatchedRoutesOnly(context: EntryContext): EntryContext {
  const { manifest, staticHandlerContext } = context;
  const matched = staticHandlerContext.matches.map(({ route }) => [
    route.id,
    manifest.routes[route.id],
  ]);
  return { ...context, manifest: { ...manifest, routes: Object.fromEntries(matched) } };
}

export default async function handleRequest(
  request: Request,
  status: number,
  headers: Headers,
  context: EntryContext,
): Promise<Response> {
  const nonce = scriptNonce();
  const html = await renderToReadableStream(
    <ServerRouter context={withMatchedRoutesOnly(context)} url={request.url} nonce={nonce} />,
    {
      nonce,
      // Streamed-in content needs a script to reveal it, so the page is sent whole.
      progressiveChunkSize: Number.POSITIVE_INFINITY,
      onError: (error) => logError("Rendering failed", error),
    },
  );
  await html.allReady;
  headers.set("Content-Type", "text/html; charset=utf-8");
  headers.set("Content-Security-Policy", pagePolicy());
  return new Response(html, { status, headers });
}

export const handleError: HandleErrorFunction = (error, { request }) => {
  if (!request.signal.aborted && !isRouteErrorResponse(error)) logError("Request failed", error);
};
