import type { ReactNode } from "react";
import { isRouteErrorResponse, type MiddlewareFunction, Outlet, useRouteError } from "react-router";
import { newSiteFormToken } from "~/forms/form-token.server";
import { type PageState, PageStateContext } from "~/forms/page-state";
import { idempotentFormPosts } from "~/forms/second-press.server";
import { useI18n } from "~/languages/provider";
import { config, requestContext } from "~/platform/runtime/context";
import { prepareLanguage } from "./language.server";
import { limitBody, requireSameOrigin } from "./policy.server";

export const middleware: MiddlewareFunction<Response>[] = [
  () => {
    requestContext().isSite = true;
  },
  requireSameOrigin,
  prepareLanguage,
  limitBody,
  idempotentFormPosts(() => true),
];

export function loader(): PageState {
  return { token: newSiteFormToken(), timeZone: config().TIME_ZONE };
}

export default function Site({ loaderData }: { loaderData: PageState }): ReactNode {
  return (
    <PageStateContext value={loaderData}>
      <Outlet />
    </PageStateContext>
  );
}

/** For a site that has no boundary of its own. It shows nothing of the staff's side. */
export function ErrorBoundary(): ReactNode {
  const error = useRouteError();
  const known = isRouteErrorResponse(error) ? error : undefined;
  const i18n = useI18n();
  const title = known?.status === 404 ? i18n.t("Page not found") : i18n.t("Something went wrong");
  return (
    <main>
      <title>{title}</title>
      <h1>{title}</h1>
      {typeof known?.data?.message === "string" && (
        <p>{known.data.translated ?? known.data.message}</p>
      )}
    </main>
  );
}
