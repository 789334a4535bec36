// `access` may let someone post to a page that they may not view. Once their change has been made, a
// refusal to show that page would say that it had not been.

import { type ActionFunctionArgs, redirect } from "react-router";
import { getCurrentUser } from "~/auth.server";
import { latestCookie } from "~/platform/http/cookies";
import { redirectWith } from "~/platform/http/flash";
import { homePath } from "~/platform/http/local-path";
import { wantsJson } from "~/platform/http/origin";
import { inReadersLanguage } from "~/platform/language";
import { findRoute, isAllowed, routeWith } from "./access.server";

function toHome(status: number): Promise<Response> {
  const words =
    status < 400
      ? /* i18n */ "That has been sent. You may not view the page that it went to."
      : /* i18n */ "That was not accepted. You may not view the page that it went to.";
  return redirectWith(homePath(), { ...inReadersLanguage(words), tone: "info" });
}

/** Runs a page's action, and redirects to Home if showing its result would be refused. */
export async function showingResult(
  args: ActionFunctionArgs,
  action: (args: ActionFunctionArgs) => unknown,
  hasLoader: boolean,
): Promise<unknown> {
  const { request, url, pattern } = args;
  const user = await getCurrentUser();
  if (!user || wantsJson() || isAllowed(user, routeWith(pattern), "get")) return action(args);
  const result = await (async () => action(args))().catch((thrown) =>
    thrown instanceof Response && thrown.headers.has("location") ? thrown : Promise.reject(thrown),
  );
  const location = result instanceof Response && result.headers.get("location");
  if (location) {
    const next = new URL(location, url);
    const route = next.origin === url.origin && findRoute(next.pathname);
    if (!route || isAllowed(user, route, "get")) return result;
    return latestCookie("flash") ? redirect(homePath()) : toHome(302);
  }
  // A fetcher gets the result alone, and no page is shown.
  if (!hasLoader || new URL(request.url).pathname.endsWith(".data")) return result;
  const { status, init } = Object(result) as { status?: unknown; init?: ResponseInit };
  return toHome(init?.status ?? (result instanceof Response ? Number(status) : 200));
}
