import * as finding from "~/platform/finding";
import { type Config, isHttps } from "~/platform/runtime/config";
import type { Finding } from "~/platform/runtime/runtime";
import { isLocalHost } from "~db/url";

export function checkHttps(config: Config): Finding {
  if (isHttps(config))
    return finding.ok(
      "https",
      `Links lead to ${config.APP_URL}, and cookies are sent only over https.`,
    );
  const risk = isLocalHost(new URL(config.APP_URL).hostname)
    ? "mailed links work only on this machine"
    : "passwords cross the network in the clear";
  return finding.advice(
    "https",
    `APP_URL is ${config.APP_URL}, so ${risk}. Put a TLS proxy in front, and set APP_URL to its https address. Until then, forms sent through one are refused.`,
  );
}

export function checkProxy(config: Config): Finding {
  const { TRUST_PROXY, HOST } = config;
  if (TRUST_PROXY === 0) {
    return isHttps(config)
      ? finding.advice(
          "proxy",
          "TRUST_PROXY is not set, so everyone shares the proxy's address and its throttle. Set it, to loopback if the proxy is on this machine.",
        )
      : finding.ok("proxy", "None is trusted, and none is needed without https.");
  }
  if (typeof TRUST_PROXY === "number" && !isLocalHost(HOST)) {
    return finding.advice(
      "proxy",
      `Anyone who reaches ${HOST} directly can forge their address. Set TRUST_PROXY to the proxy's own addresses.`,
    );
  }
  return finding.ok(
    "proxy",
    `X-Forwarded-For is believed as far as TRUST_PROXY=${TRUST_PROXY} reaches.`,
  );
}
