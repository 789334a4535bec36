import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import proxyaddr from "proxy-addr";
import { type Config, isHttps, OperatorError } from "~/platform/runtime/config";
import { isLocalHost } from "~db/url";

/** Returns the canonical spelling of an IP address, or undefined for other text. Some proxies add a port. */
function canonical(text: string): string | undefined {
  if (isIP(text) === 4) return text;
  const address = text.replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, "$1$3").replace(/%.*/, "");
  return isIP(address) ? ipaddr.process(address).toString() : undefined;
}

/** Returns `TRUST_PROXY`, or its default. Gatehouse speaks plain HTTP, so an https `APP_URL` means that a proxy is in front. */
export function trustedProxies(config: Config): number | string[] {
  if (config.TRUST_PROXY !== undefined || !isHttps(config)) return config.TRUST_PROXY ?? 0;
  if (isLocalHost(config.HOST)) return ["loopback"];
  throw new OperatorError(
    "APP_URL is https, so everyone would share a proxy's address, and one person's wrong passwords could lock out the rest. Say how many proxies are in front: TRUST_PROXY=1",
  );
}

/** `X-Forwarded-For` is believed only as far back as the trusted proxies reach. */
export function addressReader(trusted: number | string[]): (request: IncomingMessage) => string {
  const isTrusted =
    typeof trusted === "number"
      ? (_: string, hop: number) => hop < trusted
      : proxyaddr.compile(trusted);
  const trust = (address: string, hop: number) => isTrusted(canonical(address ?? "") ?? "", hop);
  return (request) => {
    const forwarded = trusted === 0 ? undefined : canonical(proxyaddr(request, trust) ?? "");
    return forwarded ?? canonical(request.socket.remoteAddress ?? "") ?? "unknown";
  };
}
