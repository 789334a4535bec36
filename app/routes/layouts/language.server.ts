// What must be known before any loader or action asks for the request's language.
import type { MiddlewareFunction } from "react-router";
import { getLinkOwner, getViewer } from "~/auth.server";
import { linkTokenOf } from "~/forms/query";
import { normalizeRoutePattern } from "~/platform/http/local-path";
import { hasChoiceOfLanguage, rememberLanguage } from "~/platform/language";
import { requestContext } from "~/platform/runtime/context";

/** Notes whether this route is translated. A staff page also needs its reader, for their own language. */
export async function prepareLanguage({ pattern }: { pattern: string }): Promise<void> {
  const [request, wanted] = [requestContext(), normalizeRoutePattern(pattern)];
  const route = request.routes.all.find((each) => each.pattern === wanted);
  request.isTranslated = route?.isTranslated;
  if (!hasChoiceOfLanguage() || !route?.isPage || route.area !== "staff") return;
  await getViewer();
  rememberLanguage(request.signedIn?.language);
}

/** Puts a link's page, and the pages after it, in its owner's language. A link that does not work is refused here. */
export function inOwnersLanguage(
  purpose: Parameters<typeof getLinkOwner>[0],
): MiddlewareFunction<Response> {
  return async ({ url }, next) => {
    if (!hasChoiceOfLanguage()) return next();
    const request = requestContext();
    if (!request.signedIn) rememberLanguage(url.searchParams.get("lang"));
    await getLinkOwner(purpose, linkTokenOf(url));
    const response = await next();
    // Someone else who is still signed in here has only opened the link, and keeps their own language.
    await getViewer();
    if (!request.signedIn) rememberLanguage(request.linkOwner?.language);
    return response;
  };
}
