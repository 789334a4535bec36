import type { ReactNode } from "react";
import { Outlet, type ShouldRevalidateFunctionArgs, useMatches } from "react-router";
import { ErrorPage, failureOf } from "~/components/error-page";
import { Frame, type FrameState } from "~/components/frame";
import { FrameFooter } from "~/components/frame-footer";
import { renderQrCode } from "~/components/qr-code.server";
import stylesheet from "~/components/styles.css?url";
import { takeDraftsFor } from "~/forms/drafts.server";
import { newFormToken } from "~/forms/form-token.server";
import { keepFormOnFailedPost } from "~/forms/unsent";
import { takeFlash, takeFlashDetails } from "~/platform/http/flash";
import { addResponseHeader, config } from "~/platform/runtime/context";
import type { Route } from "./+types/frame";
import { isTranslated } from "./areas";
import { getFrameViewer } from "./frame.server";
import { prepareLanguage } from "./language.server";
import { requireSameOrigin } from "./policy.server";

export const middleware: Route.MiddlewareFunction[] = [
  async (args) => {
    await requireSameOrigin(args);
    await prepareLanguage(args);
  },
];

export const links: Route.LinksFunction = () => [{ rel: "stylesheet", href: stylesheet }];

export const clientMiddleware: Route.ClientMiddlewareFunction[] = [keepFormOnFailedPost];

export async function loader({ url }: Route.LoaderArgs): Promise<FrameState> {
  const viewer = await getFrameViewer();
  const { person } = viewer;
  const waiting = takeFlash();
  // A link that an admin was about to be shown is not for whoever finds their session ended.
  const flash = waiting?.link && !person?.isAdmin ? undefined : waiting;
  // This header goes on the page and not on the redirect to it, or WebKit still shows the last page
  // on Back.
  if (flash?.isSignOut) addResponseHeader("Clear-Site-Data", '"cache"');
  return {
    viewer,
    flash,
    points: await takeFlashDetails(flash),
    qrCode: flash?.link && renderQrCode(flash.link),
    forms: {
      token: newFormToken({ userId: person?.id }),
      timeZone: config().TIME_ZONE,
      isPrivate: person !== undefined,
      drafts: await takeDraftsFor(url),
    },
  };
}

/**
 * Skips the reload after a refused form. If the signal dropped just then, an error page would
 * replace the typing.
 */
export function shouldRevalidate({ actionStatus = 200 }: ShouldRevalidateFunctionArgs): boolean {
  return actionStatus < 400;
}

export default function StaffFrame({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <Frame {...loaderData} isTranslated={isTranslated(useMatches())} footer={<FrameFooter />}>
      <Outlet />
    </Frame>
  );
}

export function ErrorBoundary({ error, loaderData }: Route.ErrorBoundaryProps): ReactNode {
  // No loader runs when middleware refuses a request, so the refusal brings the viewer along.
  const { viewer = loaderData?.viewer } = failureOf(error);
  return (
    <Frame
      viewer={viewer}
      flash={loaderData?.flash}
      isTranslated
      footer={<FrameFooter isErrorPage />}
    >
      <ErrorPage error={error} />
    </Frame>
  );
}
