import type { IncomingMessage } from "node:http";
import type { Words } from "~/languages/i18n";
import { HttpError } from "~/platform/http/http-error";
import { yieldToEventLoop } from "~/platform/pause";

const FORM_SECONDS = 30;

/**
 * A stream to pass a request's body through, which fails if the body takes too long to arrive.
 * Node's own limit is one for all routes, and answers with no page.
 */
export function bodyWithTimeout(request: IncomingMessage): {
  stream: TransformStream;
  allowSeconds(seconds: number): void;
} {
  let timer: NodeJS.Timeout | undefined;
  let body: TransformStreamDefaultController;
  const stream = new TransformStream({
    start(controller) {
      body = controller;
    },
    // A fast upload would otherwise keep the thread for megabytes at a time.
    async transform(chunk) {
      await yieldToEventLoop();
      body.enqueue(chunk);
    },
  });
  function allowSeconds(allowed: number): void {
    const seconds = Math.round(allowed);
    const words: Words = (i18n) =>
      i18n.t("The form did not arrive within {seconds} seconds.", { seconds });
    const late = () => request.complete || body.error(new HttpError(408, words));
    clearTimeout(timer);
    if (!request.complete) timer = setTimeout(late, allowed * 1000).unref();
  }
  allowSeconds(FORM_SECONDS);
  request.once("close", () => clearTimeout(timer));
  return { stream, allowSeconds };
}
