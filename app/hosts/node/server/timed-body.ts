import type { IncomingMessage } from "node:http";
import { createReadableStreamFromReadable } from "@react-router/node";
import { HttpError } from "~/platform/http/http-error";
import { pause } from "~/platform/pause";

const FORM_SECONDS = 30;

/**
 * A request's body, which fails if it takes too long to arrive. Node's own limit is one for all
 * routes, and answers with no page.
 */
export function timedBody(request: IncomingMessage): {
  stream: ReadableStream;
  allowSeconds(seconds: number): void;
} {
  let timer: NodeJS.Timeout | undefined;
  let body: TransformStreamDefaultController;
  const { readable, writable } = new TransformStream({
    start(controller) {
      body = controller;
    },
    // A fast upload would otherwise keep the thread for megabytes at a time.
    async transform(chunk) {
      await pause();
      body.enqueue(chunk);
    },
  });
  function allowSeconds(seconds: number): void {
    clearTimeout(timer);
    const late = () =>
      request.complete ||
      body.error(
        new HttpError(408, (i18n) =>
          i18n.t("The form did not arrive within {seconds} seconds.", {
            seconds: Math.round(seconds),
          }),
        ),
      );
    if (!request.complete) timer = setTimeout(late, seconds * 1000).unref();
  }
  allowSeconds(FORM_SECONDS);
  request.once("close", () => clearTimeout(timer));
  // Cancelling would close the connection before the page had said why.
  createReadableStreamFromReadable(request)
    .pipeTo(writable, { preventCancel: true })
    .catch(() => {});
  return { stream: readable, allowSeconds };
}
