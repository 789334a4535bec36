// Applies the `access` tables of the registry and the modules. The routes' middleware, the links in
// the frame and the Access page all ask here, so they cannot disagree.

import { matchRoutes } from "react-router";
import type { NavLink } from "~/auth/module";
import { hasAnyRole, normalizeRoles, type UserRole } from "~/auth/roles";
import { requireAnyRole, type User } from "~/auth.server";
import type { Rights } from "~/components/masthead";
import { listed } from "~/modules.server";
import { normalizeRoutePattern } from "~/platform/http/local-path";
import { type MappedRoute, type RouteMap, requestContext } from "~/platform/runtime/context";
import { publicRoutes } from "~/registry.server";

export type Method = "get" | "post";

const routesByLink = new WeakMap<RouteMap, Map<string, MappedRoute | undefined>>();

const PUBLIC_LISTS = [publicRoutes, listed("publicRoutes"), listed("webhooks")];

export const isPublic = (pattern: string): boolean =>
  PUBLIC_LISTS.some((list) => list.includes(normalizeRoutePattern(pattern)));

export function routeWith(pattern: string): MappedRoute {
  const wanted = normalizeRoutePattern(pattern);
  const route = requestContext().routes.all.find((each) => each.pattern === wanted);
  if (!route) throw new Error(`No route has the pattern ${wanted}, so nobody may open it.`);
  return route;
}

/** The route that an address leads to. It is undefined for another site, or another app behind this login. */
export function findRoute(to: string): MappedRoute | undefined {
  const candidates = requestContext().routes.all.map((route) => ({
    path: route.pattern,
    handle: route,
  }));
  const [match] = (/^\/(?!\/)/.test(to) && matchRoutes(candidates, to)) || [];
  const route = match?.route.handle;
  return route?.pattern === "/*" && !route.module ? undefined : route;
}

/** The same for the few links of the navigation, which are worked out once. */
export function routeAt(to: string): MappedRoute | undefined {
  const { routes } = requestContext();
  const known = routesByLink.get(routes) ?? new Map();
  if (!known.has(to)) routesByLink.set(routes, known.set(to, findRoute(to)));
  return known.get(to);
}

function roleLists({ access }: MappedRoute, method: Method): UserRole[][] {
  return access.flatMap(({ [method]: who }) => (who === "staff" ? [] : [normalizeRoles(who)]));
}

export function isAllowed(
  person: Pick<User, "roles">,
  route: MappedRoute,
  method: Method,
): boolean {
  return roleLists(route, method).every((roles) => hasAnyRole(person, roles));
}

export async function requireAccess(pattern: string, method: Method): Promise<void> {
  for (const roles of roleLists(routeWith(pattern), method)) await requireAnyRole(roles);
}

/** Those of these links that this person can open. */
export function linksFor<Link extends NavLink>(user: User, links: Link[]): Link[] {
  return links.filter(({ to, roles }) => {
    const route = routeAt(to);
    return (!roles || hasAnyRole(user, roles)) && (!route || isAllowed(user, route, "get"));
  });
}

const rightsByRoles = new WeakMap<RouteMap, Map<string, Rights>>();

function findRights(user: Pick<User, "roles"> | null, routes: MappedRoute[]): Rights {
  const may = (route: MappedRoute, method: Method) =>
    user ? isAllowed(user, route, method) : route.area === "site" || isPublic(route.pattern);
  const groups = new Map<string, Rights>();
  for (const route of routes.filter(({ isFallback }) => !isFallback)) {
    const top = /^\/[^/]*/.exec(route.pattern)?.[0] ?? "";
    groups.set(top, [
      ...(groups.get(top) ?? []),
      [route.pattern, may(route, "get"), may(route, "post")],
    ]);
  }
  // Every page carries this list, so the routes under one first segment are one entry if they all agree.
  const isShadowed = [...groups.keys()].some((top) => /[:*?]/.test(top));
  return [...groups].flatMap(([top, rights]): Rights => {
    const [, get = true, post = true] = rights[0] ?? [];
    if (isShadowed || top === "/" || rights.some((each) => each[1] !== get || each[2] !== post))
      return rights;
    return get && post ? [] : [[`${top}/*`, get, post]];
  });
}

/** What `useCanOpen` goes by. It is worked out once for each set of roles. */
export function rightsOf(user: Pick<User, "roles"> | null): Rights {
  const { routes } = requestContext();
  const [known, roles] = [rightsByRoles.get(routes) ?? new Map(), String(user?.roles)];
  if (!known.has(roles)) rightsByRoles.set(routes, known.set(roles, findRights(user, routes.all)));
  return known.get(roles);
}
