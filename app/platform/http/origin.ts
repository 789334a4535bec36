import type { Config } from "../runtime/config";
import { config, visit } from "../runtime/context";

/** `APP_URL`, or the name the browser used to reach us (127.0.0.1 for localhost, say). */
export function isOwnOrigin(
  { APP_URL }: Config,
  origin: string,
  host: string | undefined,
): boolean {
  if (origin === APP_URL) return true;
  const addressed = `${new URL(APP_URL).protocol}//${host}`;
  return origin === addressed && URL.canParse(origin) && new URL(origin).origin === origin;
}

/** Browsers send at least one of these headers with a post. A client that sends neither is no browser. */
export function isCrossSite(): boolean {
  const { header } = visit();
  const site = header("sec-fetch-site");
  if (site !== undefined && site !== "same-origin" && site !== "none") return true;
  const origin = header("origin");
  return origin !== undefined && !isOwnOrigin(config(), origin, header("host"));
}
