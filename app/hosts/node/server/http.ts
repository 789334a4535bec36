import { once } from "node:events";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import type { App } from "~/hosts/app";
import { OperatorError } from "~/platform/runtime/config";
import { describeError } from "~/platform/runtime/log";
import type { Runtime } from "~/platform/runtime/runtime";
import { sendReply, toIncomingRequest } from "./adapter";
import type { ServeAssets } from "./assets";
import { STOP_WAIT_MS } from "./background";
import { addressReader, trustedProxies } from "./client-address";

const TIMEOUTS = {
  headersTimeout: 10_000,
  // The longest that an upload may be allowed. Each body has a limit of its own.
  requestTimeout: 3_600_000,
  connectionsCheckingInterval: 1000,
  // The proxy must be the one to close an idle connection, and Caddy keeps one for two minutes.
  keepAliveTimeout: 130_000,
  timeout: 120_000,
};
const DISCARD_MS = 2000;

/**
 * Reads and drops the rest of a refused body for a moment, or the client would see a reset instead
 * of our answer.
 */
function discardUnreadBody(request: IncomingMessage): void {
  if (request.complete) return;
  request.removeAllListeners("data").resume();
  setTimeout(() => request.complete || request.socket.destroy(), DISCARD_MS).unref();
}

async function bind(server: Server, host: string, port: number): Promise<void> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code, message } = describeError(error);
    if (code === "EADDRINUSE") {
      throw new OperatorError(
        `Port ${port} is already in use. Stop what is using it, or set PORT.`,
      );
    }
    throw new OperatorError(`Cannot listen on HOST ${host} and PORT ${port}: ${message}`);
  }
}

/** Starts serving. The function it returns finishes the requests under way and then closes. */
export async function listen(
  server: Server,
  runtime: Runtime,
  app: App,
  serveAssets: ServeAssets,
): Promise<() => Promise<void>> {
  const { config, logger } = runtime;
  const addressOf = addressReader(trustedProxies(config));
  let underWay = 0;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const reply = await app(
        toIncomingRequest(request, response, config, addressOf(request)),
        runtime,
      );
      if (runtime.isDraining()) reply.headers.push(["Connection", "close"]);
      await sendReply(response, reply);
    } catch (error) {
      logger.error({ error: describeError(error) }, "Response failed");
      response.destroy();
    }
  }

  Object.assign(server, TIMEOUTS).on("request", (request, response) => {
    underWay++;
    response.once("close", () => underWay--).once("finish", () => discardUnreadBody(request));
    // A path with a backslash is refused, because browsers and the router read a backslash as a slash.
    if (/^\/[^\\?]*($|\?)/.test(request.url ?? "")) {
      serveAssets(request, response, () => void answer(request, response));
    } else response.writeHead(400).end();
  });
  await bind(server, config.HOST, config.PORT);

  return async () => {
    server.close();
    const deadline = Date.now() + STOP_WAIT_MS;
    while (underWay > 0 && Date.now() < deadline) await sleep(20);
    server.closeAllConnections();
  };
}
