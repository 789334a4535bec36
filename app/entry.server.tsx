import { renderToReadableStream } from "react-dom/server";
import {
  type EntryContext,
  type HandleErrorFunction,
  isRouteErrorResponse,
  ServerRouter,
} from "react-router";
import { pagePolicy, scriptNonce } from "~/platform/http/headers";
import { logError } from "~/platform/runtime/log";

export default async function handleRequest(
  request: Request,
  status: number,
  headers: Headers,
  context: EntryContext,
): Promise<Response> {
  const nonce = scriptNonce();
  const html = await renderToReadableStream(
    <ServerRouter context={context} url={request.url} nonce={nonce} />,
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
