import { randomToken } from "../crypto";
import { type Config, isHttps } from "../runtime/config";
import { oncePerRequest } from "../runtime/context";

const NOTHING_ALLOWED =
  "default-src 'none'; object-src 'none'; base-uri 'none'; frame-ancestors 'none'";

function newNonce(): string {
  return randomToken(18);
}

export function scriptNonce(): string {
  return oncePerRequest(newNonce);
}

/** The policy for a page: our own files, and inline scripts that carry this request's nonce. */
export function pagePolicy(): string {
  return (
    `${NOTHING_ALLOWED}; script-src 'self' 'nonce-${scriptNonce()}'; style-src 'self'; ` +
    "img-src 'self'; font-src 'self'; connect-src 'self'; form-action 'self'"
  );
}

const ALWAYS: [string, string][] = [
  ["content-security-policy", NOTHING_ALLOWED],
  ["x-content-type-options", "nosniff"],
  // Not no-referrer: browsers would then post our own forms with `Origin: null`.
  ["referrer-policy", "same-origin"],
  ["cross-origin-opener-policy", "same-origin"],
  ["cross-origin-resource-policy", "same-origin"],
  ["cache-control", "no-store"],
];

const UNDER_HTTPS: [string, string][] = [
  ...ALWAYS,
  ["strict-transport-security", "max-age=31536000; includeSubDomains"],
];

/** Sent with every response, unless it has set its own. */
export function securityHeaders(config: Config): readonly [name: string, value: string][] {
  return isHttps(config) ? UNDER_HTTPS : ALWAYS;
}
