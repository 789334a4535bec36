// What must be known before any loader or action asks for the request's language.
import type { MiddlewareFunction } from "react-router";
import { getLinkOwner, getViewer } from "~/auth.server";
import { tokenOf } from "~/forms/query";
import { digest } from "~/platform/crypto";
import { routeOf } from "~/platform/http/local-path";
import { hasChoiceOfLanguage } from "~/platform/language";
import { requestContext } from "~/platform/runtime/context";

/** Notes whether this route is translated. A staff page also needs its reader, for their own language. */
export async function prepareLanguage({ pattern }: { pattern: string }): Promise<void> {
  const [request, wanted] = [requestContext(), routeOf(pattern)];
  const route = request.routes.all.find((each) => each.pattern === wanted);
  request.isTranslated = route?.isTranslated;
  if (hasChoiceOfLanguage() && route?.isPage && route.area === "staff") await getViewer();
}

/** Puts a link's page in its owner's language. A link that does not work is refused here, in the browser's. */
export function inOwnersLanguage(
  purpose: Parameters<typeof getLinkOwner>[0],
): MiddlewareFunction<Response> {
  return async ({ url }) => {
    if (!hasChoiceOfLanguage()) return;
    const { language } = await getLinkOwner(purpose, tokenOf(url));
    requestContext().link = { language, mark: digest(tokenOf(url), 8) };
  };
}
