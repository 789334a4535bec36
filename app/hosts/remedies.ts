// Some auth errors can be put right on another page, such as the sign-in page, which then leads back.

import { isAuthError } from "~/auth/errors";
import { changePasswordPath, homePath, localPath, loginPath } from "~/platform/http/local-path";
import { isOwnOrigin, isSafeMethod } from "~/platform/http/origin";
import { config, requestContext } from "~/platform/runtime/context";
import { FRAME_ID } from "~/routes/layouts/areas";

export interface RouteArgs {
  request: Request;
  url: URL;
  pattern: string;
  params: Record<string, string | undefined>;
}

/** A fetcher asks for one route's data alone. A navigation asks for its layout's too. */
function isFetcher({ request }: RouteArgs): boolean {
  const only = new URL(request.url).searchParams.get("_routes");
  return only !== null && !only.split(",").some((id) => id === FRAME_ID || id.startsWith("site:"));
}

/** The page to come back to after signing in. A post or a fetcher may ask for what is no page. */
function pageToReturnTo(args: RouteArgs): string {
  const { request, url } = args;
  if (isSafeMethod(request.method) && !isFetcher(args)) return url.pathname + url.search;
  const referrer = request.headers.get("referer") ?? "";
  const { origin } = URL.canParse(referrer) ? new URL(referrer) : { origin: "" };
  const isOurs = isOwnOrigin(config(), origin, requestContext().header("host"));
  return isOurs ? referrer.slice(origin.length) : homePath();
}

/** Returns the page where the person can put this error right, if there is one. */
export function redirectForAuthError(error: unknown, args: RouteArgs): string | undefined {
  if (isAuthError(error, "AUTH_UNAUTHORIZED", "AUTH_SESSION_EXPIRED"))
    return loginPath(pageToReturnTo(args));
  if (isAuthError(error, "AUTH_PASSWORD_CHANGE_REQUIRED"))
    return changePasswordPath(localPath(pageToReturnTo(args)));
  if (isAuthError(error, "AUTH_PASSWORD_NEEDED"))
    return `/profile/confirm?${new URLSearchParams({ redirectTo: pageToReturnTo(args) })}`;
  return undefined;
}
