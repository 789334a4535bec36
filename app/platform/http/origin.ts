import type { Config } from "../runtime/config";
import { config, requestContext } from "../runtime/context";
import { log } from "../runtime/log";
import { HttpError } from "./http-error";
import { normalizeRoutePattern } from "./local-path";

/** Whether an origin is `APP_URL`, or the host name that the browser used to reach us, such as 127.0.0.1 for localhost. */
export function isOwnOrigin(
  { APP_URL }: Config,
  origin: string,
  host: string | undefined,
): boolean {
  if (origin === APP_URL) return true;
  const addressed = `${new URL(APP_URL).protocol}//${host}`;
  return origin === addressed && URL.canParse(origin) && new URL(origin).origin === origin;
}

export const isSafeMethod = (method: string): boolean => method === "GET" || method === "HEAD";

/**
 * Whether a post came from another site. Browsers always send one of these headers, so a client
 * with neither is no browser.
 */
export function isCrossSite(): boolean {
  const { header } = requestContext();
  const site = header("sec-fetch-site");
  if (site !== undefined && site !== "same-origin" && site !== "none") return true;
  const origin = header("origin");
  // Where a proxy sets `Referrer-Policy: no-referrer`, our own forms name no origin.
  if (origin === "null" && site === "same-origin") return false;
  return origin !== undefined && !isOwnOrigin(config(), origin, header("host"));
}

/** Refuses a post from another site. Only a webhook takes one, and it never has a session. */
export function refuseCrossSite(
  webhooks: string[],
): (args: { request: Request; pattern: string }) => void {
  return ({ request, pattern }) => {
    const current = requestContext();
    if (webhooks.includes(normalizeRoutePattern(pattern))) {
      current.session = "barred";
      current.isWebhook = true;
    } else if (!isSafeMethod(request.method) && isCrossSite()) {
      // The browser says that the form came from this site, so the mismatch means that `APP_URL` is wrong.
      const isMisconfigured = current.header("sec-fetch-site") === "same-origin";
      log("warn", "Cross-site post refused", {
        path: current.path,
        origin: current.header("origin"),
        reason: `APP_URL is ${config().APP_URL}. If people use Gatehouse at this origin, set APP_URL to it`,
      });
      throw new HttpError(
        403,
        isMisconfigured
          ? /* i18n */ "This form was refused, as this address is not the one in the server's APP_URL setting. Tell whoever looks after the server."
          : /* i18n */ "This form was sent from another site, so it was refused.",
        "CROSS_SITE",
      );
    }
  };
}

/** Whether the caller is a program that asked for JSON, and can make nothing of a page or a redirect. */
export function wantsJson(): boolean {
  const accept = requestContext().header("accept") ?? "";
  return /application\/json/i.test(accept) && !/text\/html/i.test(accept);
}
