import { randomToken } from "../crypto";
import { type Config, isHttps } from "../runtime/config";
import { oncePerRequest } from "../runtime/context";

const NOTHING_ALLOWED =
  "default-src 'none'; object-src 'none'; base-uri 'none'; frame-ancestors 'none'";

const newNonce = () => randomToken(18);

export function scriptNonce(): string {
  return oncePerRequest(newNonce);
}

export type ContentSources = { directive: string; source: string }[];

/** This header tells nginx, and our own Node host, to stream a page and not buffer it. */
export const STREAMED_HEADER = ["x-accel-buffering", "no"] as const;

/** The policy for a page: our own files, inline scripts with this request's nonce, and `added`. */
export function contentSecurityPolicy(added: ContentSources = []): string {
  const [own, scripts] = [["'self'"], ["'self'", `'nonce-${scriptNonce()}'`]];
  const policy: Record<string, string[]> = {
    ...{ "default-src": [], "object-src": [], "base-uri": [], "frame-ancestors": [] },
    "script-src": scripts,
    // React writes `style` attributes, and Vite and many libraries write `<style>`. See docs/security.md.
    "style-src": ["'self'", "'unsafe-inline'"],
    ...{
      "img-src": own,
      "media-src": own,
      "font-src": own,
      "connect-src": own,
      "form-action": own,
    },
  };
  for (const { directive, source } of added) {
    const earlier = policy[directive] ?? (directive === "script-src-elem" ? scripts : own);
    policy[directive] = [...new Set([...earlier, source])];
  }
  return Object.entries(policy)
    .map(([name, sources]) => `${name} ${sources.join(" ") || "'none'"}`)
    .join("; ");
}

const ALWAYS: [string, string][] = [
  ["content-security-policy", NOTHING_ALLOWED],
  ["x-content-type-options", "nosniff"],
  // The policy is not `no-referrer`, because browsers would then post our own forms with `Origin: null`.
  ["referrer-policy", "same-origin"],
  ["cross-origin-opener-policy", "same-origin"],
  ["cross-origin-resource-policy", "same-origin"],
  ["cache-control", "no-store"],
];

const UNDER_HTTPS: [string, string][] = [
  ...ALWAYS,
  ["strict-transport-security", "max-age=31536000; includeSubDomains"],
];

/** The security headers for every response that has not set its own. */
export function securityHeaders(config: Config): readonly [name: string, value: string][] {
  return isHttps(config) ? UNDER_HTTPS : ALWAYS;
}
