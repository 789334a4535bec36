// Joins Node's HTTP server to the app. `@remix-run/node-fetch-server` converts requests and streams.
// A session check needs neither, and is answered without them, as they would double its cost.

import type { IncomingMessage, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { gzip, gzipSync } from "node:zlib";
import { AcceptEncoding } from "@remix-run/headers";
import { createRequest, sendResponse } from "@remix-run/node-fetch-server";
import type { IncomingRequest } from "~/hosts/app";
import type { Reply } from "~/hosts/reply";
import { STREAMED_HEADER } from "~/platform/http/headers";
import { isOwnOrigin, isSafeMethod } from "~/platform/http/origin";
import type { Config } from "~/platform/runtime/config";
import { bodyWithTimeout } from "./timed-body";

/** For a body smaller than this, compressing takes less time than handing the work to a thread. */
const COMPRESS_IN_PLACE_BYTES = 128 * 1024;
const GZIP = { level: 1 };

export function toIncomingRequest(
  request: IncomingMessage,
  response: ServerResponse,
  config: Config,
  address: string,
): IncomingRequest {
  const { method = "GET", url = "/", headers } = request;
  const timed = isSafeMethod(method) ? undefined : bodyWithTimeout(request);
  function toRequest(): Request {
    // React Router compares a post's Origin with this URL. No other header has a say in it.
    const { origin = "" } = headers;
    const own = new URL(isOwnOrigin(config, origin, headers.host) ? origin : config.APP_URL);
    const made = createRequest(request, response, { host: own.host, protocol: own.protocol });
    if (!timed) return made;
    // A post has no abort signal. It runs to its end, so that a second press of the button can be given its response.
    const init = { signal: null, body: made.body?.pipeThrough(timed.stream), duplex: "half" };
    return new Request(made, init);
  }
  const [path = ""] = url.split("?", 1);
  return {
    method,
    address,
    path,
    query: url.slice(path.length),
    header: (name) => headers[name]?.toString(),
    allowSeconds: timed?.allowSeconds,
    toRequest,
  };
}

/** Sets headers one by one, because `writeHead` can drop all but the last cookie. */
function sendWhole(response: ServerResponse, reply: Reply, body: string | Buffer): void {
  response.statusCode = reply.status;
  for (const [name, value] of reply.headers) response.appendHeader(name, value);
  response.setHeader("Content-Length", Buffer.byteLength(body)).end(body);
}

async function sendPage(response: ServerResponse, reply: Reply, html: Buffer): Promise<void> {
  reply.headers.push(["Vary", "Accept-Encoding"]);
  const accepted = new AcceptEncoding(response.req.headers["accept-encoding"] || "identity");
  if (!accepted.accepts("gzip")) return sendWhole(response, reply, html);
  reply.headers.push(["Content-Encoding", "gzip"]);
  const isSmall = html.length < COMPRESS_IN_PLACE_BYTES;
  sendWhole(response, reply, isSmall ? gzipSync(html, GZIP) : await promisify(gzip)(html, GZIP));
}

export async function sendReply(response: ServerResponse, reply: Reply): Promise<void> {
  const { status, headers, body } = reply;
  if (typeof body === "string") return sendWhole(response, reply, body);
  const has = (wanted: string, start: string) =>
    headers.some(([name, value]) => name === wanted && value.startsWith(start));
  if (body && has("content-type", "text/html") && !has(...STREAMED_HEADER))
    return sendPage(response, reply, await buffer(body));
  // Anything but a page that was rendered whole may be a true stream, and is passed on as it comes.
  await sendResponse(response, new Response(body, { status, headers })).catch(async (error) => {
    // A file's last line may say that it was cut short, so it must get out before the connection ends.
    await new Promise((flushed) => response.write("", flushed));
    // HTTP/1.0, which nginx uses by default, has no chunks, so only a reset can show a failure.
    if (!response.chunkedEncoding) response.socket?.resetAndDestroy();
    throw error;
  });
}
