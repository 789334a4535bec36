import type { ReactNode } from "react";
import {
  Links,
  Outlet,
  Scripts,
  ScrollRestoration,
  useRouteError,
  useRouteLoaderData,
} from "react-router";
import { getViewer, privateByDefault, type Viewer } from "~/auth.server";
import { ErrorPage, failureOf } from "~/components/error-page";
import { Frame } from "~/components/frame";
import stylesheet from "~/components/styles.css?url";
import { limitBodies } from "~/platform/http/body-limit";
import { type Flash, takeFlash } from "~/platform/http/flash";
import { publicRoutes, uploadLimits } from "~/registry.server";
import type { Route } from "./+types/root";

export const middleware: Route.MiddlewareFunction[] = [
  privateByDefault(publicRoutes),
  limitBodies(uploadLimits),
];

export const links: Route.LinksFunction = () => [
  { rel: "stylesheet", href: stylesheet },
  { rel: "icon", href: "/favicon.svg", type: "image/svg+xml" },
];

export async function loader(): Promise<{ viewer: Viewer; flash?: Flash }> {
  return { viewer: await getViewer(), flash: takeFlash() };
}

/** Also after a refused form, so that an earlier confirmation does not linger above the error. */
export function shouldRevalidate(): boolean {
  return true;
}

export function Layout({ children }: { children: ReactNode }): ReactNode {
  const loaded = useRouteLoaderData<typeof loader>("root");
  // No loader runs when middleware refuses a request, so the refusal brings the viewer along.
  const { viewer = loaded?.viewer } = failureOf(useRouteError());
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <meta name="robots" content="noindex" />
        {/* Browsers blank a nonce once it is parsed, which would upset hydration. Links need none. */}
        <Links nonce="" />
      </head>
      <body>
        <Frame viewer={viewer} flash={loaded?.flash}>
          {children}
        </Frame>
        <ScrollRestoration />
        <Scripts />
      </body>
    </html>
  );
}

export default function App(): ReactNode {
  return <Outlet />;
}

export function ErrorBoundary({ error }: Route.ErrorBoundaryProps): ReactNode {
  return <ErrorPage error={error} />;
}
