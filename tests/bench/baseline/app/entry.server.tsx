import { PassThrough } from "node:stream";
import { createReadableStreamFromReadable } from "@react-router/node";
import { renderToPipeableStream } from "react-dom/server";
import { ServerRouter } from "react-router";

export default function handleRequest(request, status, headers, context) {
  headers.set("Content-Type", "text/html");
  return new Promise((resolve) => {
    const { pipe } = renderToPipeableStream(<ServerRouter context={context} url={request.url} />, {
      onShellReady: () =>
        resolve(
          new Response(createReadableStreamFromReadable(pipe(new PassThrough())), {
            status,
            headers,
          }),
        ),
    });
  });
}
