import * as finding from "~/platform/finding";
import { type Config, isHttps } from "~/platform/runtime/config";
import type { CheckResult } from "~/platform/runtime/runtime";
import { isLocalHost } from "~db/url";

export function checkHttps(config: Config): CheckResult {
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
