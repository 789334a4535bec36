// Our own adapter, where @remix-run/node-fetch-server would be the usual choice. That one makes a
// Request and a Response for every call, which costs about as much as a whole session check. It also
// has no time limit for a body, and ends a failed download in a way that nginx passes on as whole.
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { gzip, gzipSync } from "node:zlib";
import type { Incoming } from "~/hosts/app";
import type { Reply } from "~/hosts/reply";
import { STREAMED } from "~/platform/http/headers";
import { isOwnOrigin, isRead } from "~/platform/http/origin";
import type { Config } from "~/platform/runtime/config";
import { timedBody } from "./timed-body";

/** Below this, compressing takes less time than handing the work to a thread. */
const COMPRESS_IN_PLACE_BYTES = 128 * 1024;
const GZIP = { level: 1 };

function toRequest(
  request: IncomingMessage,
  response: ServerResponse,
  config: Config,
  body: ReadableStream | null,
): Request {
  const { method, url, headers } = request;
  // React Router compares a post's Origin with this URL. No other header has a say in it.
  const origin =
    headers.origin && isOwnOrigin(config, headers.origin, headers.host)
      ? headers.origin
      : config.APP_URL;
  const gone = new AbortController();
  // A post runs to its end, so that a second press can be told how it went.
  if (!body) response.once("close", () => response.writableFinished || gone.abort());

  const init: RequestInit & { duplex: "half" } = {
    method,
    headers: Object.keys(headers).map((name): [string, string] => [name, String(headers[name])]),
    body,
    duplex: "half",
    signal: gone.signal,
  };
  return new Request(origin + url, init);
}

export function toIncoming(
  request: IncomingMessage,
  response: ServerResponse,
  config: Config,
  address: string,
): Incoming {
  const { method = "GET", url = "/", headers } = request;
  const queryAt = url.includes("?") ? url.indexOf("?") : url.length;
  const body = isRead(method) ? undefined : timedBody(request);
  return {
    method,
    address,
    allowSeconds: body?.allowSeconds,
    path: url.slice(0, queryAt),
    query: url.slice(queryAt),
    header: (name) => headers[name]?.toString(),
    toRequest: () => toRequest(request, response, config, body?.stream ?? null),
  };
}

async function readAll(stream: ReadableStream<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Sets headers one by one, because `writeHead` can drop all but the last cookie. */
function setHead(response: ServerResponse, { status, headers }: Reply): void {
  response.statusCode = status;
  for (const [name, value] of headers) response.appendHeader(name, value);
}

function sendWhole(response: ServerResponse, reply: Reply, body: string | Buffer): void {
  setHead(response, reply);
  response.setHeader("Content-Length", Buffer.byteLength(body)).end(body);
}

async function sendPage(response: ServerResponse, reply: Reply, html: Buffer): Promise<void> {
  reply.headers.push(["Vary", "Accept-Encoding"]);
  if (!/\bgzip\b(?!;\s*q=0(\.0*)?\s*(,|$))/.test(response.req.headers["accept-encoding"] ?? "")) {
    return sendWhole(response, reply, html);
  }
  reply.headers.push(["Content-Encoding", "gzip"]);
  const isSmall = html.length < COMPRESS_IN_PLACE_BYTES;
  sendWhole(response, reply, isSmall ? gzipSync(html, GZIP) : await promisify(gzip)(html, GZIP));
}

/** Ends the connection if the body fails, in a way that cannot be taken for a whole download. */
async function* abortingOnFailure(
  body: ReadableStream<Uint8Array>,
  response: ServerResponse,
): AsyncGenerator<Uint8Array> {
  try {
    yield* body;
  } catch (error) {
    const { socket, chunkedEncoding } = response;
    if (socket?.writable) {
      // The missing last chunk shows the failure, and a close still delivers what was written.
      if (chunkedEncoding) await new Promise<void>((resolve) => socket.end(resolve));
      // HTTP/1.0, which nginx uses by default, has no chunks, so only a reset can show it.
      else socket.resetAndDestroy();
    }
    throw error;
  }
}

export async function sendReply(response: ServerResponse, reply: Reply): Promise<void> {
  const { headers, body } = reply;
  if (typeof body === "string") return sendWhole(response, reply, body);
  // Anything but a page that was rendered whole may be a true stream, and is passed on as it comes.
  const has = (wanted: string, start: string) =>
    headers.some(([name, value]) => name === wanted && value.startsWith(start));
  if (body && has("content-type", "text/html") && !has(...STREAMED)) {
    return sendPage(response, reply, await readAll(body));
  }
  setHead(response, reply);
  if (body) await pipeline(abortingOnFailure(body, response), response);
  else response.end();
}
