import type { ServerBuild } from "react-router";
import type { RouteAccess } from "~/auth/module";
import { merged } from "~/modules.server";
import { normalizeRoutePattern } from "~/platform/http/local-path";
import type { MappedRoute, RouteMap } from "~/platform/runtime/context";
import { access } from "~/registry.server";
import { isPublic } from "~/routes/layouts/access.server";
import { FRAME_ID, HOME_FILE, isTranslated, NOT_FOUND_ID, placeOf } from "~/routes/layouts/areas";

export type BuiltRoute = NonNullable<ServerBuild["routes"][string]>;

/** The route and its ancestors, from the root down. */
export function routeWithAncestors(
  build: ServerBuild,
  route: BuiltRoute | undefined,
): BuiltRoute[] {
  return route ? [...routeWithAncestors(build, build.routes[route.parentId ?? ""]), route] : [];
}

export function patternOf(build: ServerBuild, route: BuiltRoute | undefined): string {
  return normalizeRoutePattern(
    routeWithAncestors(build, route)
      .map(({ path }) => path)
      .join("/"),
  );
}

/** Lists the routes that a URL can match. That leaves out layouts and the repeated "not found" routes. */
export function addressableRoutes({ routes }: ServerBuild): BuiltRoute[] {
  return Object.values(routes).flatMap((route) =>
    (route?.path || route?.index) && !route.id.startsWith(NOT_FOUND_ID) ? route : [],
  );
}

function byMethod(entry: RouteAccess): MappedRoute["access"][number] {
  return typeof entry === "object" && "get" in entry
    ? { get: entry.get, post: entry.post ?? entry.get }
    : { get: entry, post: entry };
}

function rolesRequiredBy({ module }: BuiltRoute): string[][] {
  return (module.middleware ?? []).flatMap((each) =>
    "requiredRoles" in each ? [each.requiredRoles as string[]] : [],
  );
}

/** Replaces a pattern's parameter names, so that two patterns that match the same URLs are equal. */
const prefixOf = (pattern: string) => `${pattern.toLowerCase().replace(/:[^/?]+/g, ":")}/`;

/** Gives a private route that has no entry of its own the nearest entry above it, by whole segments. */
function withInheritedAccess(route: MappedRoute, listed: MappedRoute[]): MappedRoute {
  const { area, pattern, isFallback, access } = route;
  if (listed.includes(route) || area === "site" || isFallback || isPublic(pattern)) return route;
  const [nearest] = listed
    .filter((above) => prefixOf(pattern).startsWith(prefixOf(above.pattern)))
    .sort((a, b) => prefixOf(b.pattern).length - prefixOf(a.pattern).length);
  if (!nearest) return route;
  return { ...route, inheritsFrom: nearest.pattern, access: [...access, ...nearest.access] };
}

export function mapRoutes(build: ServerBuild): RouteMap {
  const home = patternOf(build, build.routes[HOME_FILE.replace(".tsx", "")]);
  const declared: Record<string, RouteAccess> = { [home]: "staff", ...access, ...merged("access") };
  const addressable = addressableRoutes(build);
  const routes = new Map<string, MappedRoute>();
  for (const route of addressable) {
    const [pattern, line] = [patternOf(build, route), routeWithAncestors(build, route)];
    const patterns = line.flatMap((each) =>
      addressable.includes(each) ? patternOf(build, each) : [],
    );
    // A parent and its index route have one pattern, and count as one route.
    const twin = routes.get(pattern);
    const own = [...new Set(patterns)].flatMap((each) =>
      declared[each] ? byMethod(declared[each]) : [],
    );
    routes.set(pattern, {
      pattern,
      isFallback: route.parentId === FRAME_ID,
      ...placeOf(line.map(({ id }) => id)),
      isPage: Boolean(twin?.isPage || route.module.default),
      isTranslated: Boolean(twin?.isTranslated) || isTranslated(line.map(({ module }) => module)),
      hasLoader: Boolean(twin?.hasLoader || route.module.loader),
      hasAction: Boolean(twin?.hasAction || route.module.action),
      access: [...(twin?.access ?? []), ...own],
      middlewareRoles: [...(twin?.middlewareRoles ?? []), ...line.flatMap(rolesRequiredBy)],
    });
  }
  const listed = [...routes.values()].filter(({ pattern }) => declared[pattern]);
  return { home, all: [...routes.values()].map((route) => withInheritedAccess(route, listed)) };
}

/** A copy of the build, with some exports of each route replaced. */
export function withEachRoute(
  build: ServerBuild,
  change: (route: BuiltRoute) => Partial<BuiltRoute["module"]>,
): ServerBuild {
  const routes = Object.entries(build.routes).map(([id, route]) => [
    id,
    route && { ...route, module: { ...route.module, ...change(route) } },
  ]);
  return { ...build, routes: Object.fromEntries(routes) };
}
