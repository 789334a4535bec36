import type { ServerBuild } from "react-router";
import type { RouteMap } from "~/platform/runtime/context";
import { HOME_FILE, placeOf } from "~/routes/layouts/areas";

type Route = NonNullable<ServerBuild["routes"][string]>;

export function mapRoutes({ routes }: ServerBuild): RouteMap {
  const lineOf = (route: Route | undefined): Route[] =>
    route ? [...lineOf(routes[route.parentId ?? ""]), route] : [];
  const patternOf = (route: Route | undefined) =>
    `/${lineOf(route)
      .flatMap(({ path }) => path?.split("/") ?? [])
      .filter(Boolean)
      .join("/")}`;
  return {
    home: patternOf(routes[HOME_FILE.replace(".tsx", "")]),
    all: Object.values(routes)
      .filter((route) => route?.path || route?.index)
      .map((route) => ({
        pattern: patternOf(route),
        ...placeOf(lineOf(route).map(({ id }) => id)),
      })),
  };
}
