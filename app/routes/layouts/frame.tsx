import type { ReactNode } from "react";
import { Outlet } from "react-router";
import { ErrorPage, failureOf } from "~/components/error-page";
import { Frame, type FrameViewer } from "~/components/frame";
import stylesheet from "~/components/styles.css?url";
import { type Flash, takeFlash } from "~/platform/http/flash";
import type { Route } from "./+types/frame";
import { getFrameViewer } from "./frame.server";
import { ownOriginOnly } from "./policy.server";

export const middleware: Route.MiddlewareFunction[] = [ownOriginOnly];

export const links: Route.LinksFunction = () => [
  { rel: "stylesheet", href: stylesheet },
  { rel: "icon", href: "/favicon.svg", type: "image/svg+xml" },
];

export async function loader(): Promise<{ viewer: FrameViewer; flash?: Flash }> {
  return { viewer: await getFrameViewer(), flash: takeFlash() };
}

/** Also after a refused form, so that an earlier confirmation does not linger above the error. */
export function shouldRevalidate(): boolean {
  return true;
}

export default function StaffFrame({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <Frame {...loaderData}>
      <Outlet />
    </Frame>
  );
}

export function ErrorBoundary({ error, loaderData }: Route.ErrorBoundaryProps): ReactNode {
  // No loader runs when middleware refuses a request, so the refusal brings the viewer along.
  const { viewer = loaderData?.viewer } = failureOf(error);
  return (
    <Frame viewer={viewer} flash={loaderData?.flash}>
      <ErrorPage error={error} />
    </Frame>
  );
}
