// Puts the app's routes into words. Who may do what comes from the checks that the routes run.

import type { NavLink } from "~/auth/module";
import { USER_ROLES, type UserRole } from "~/auth/roles";
import { listed } from "~/modules.server";
import { type MappedRoute, requestContext } from "~/platform/runtime/context";
import { homeLinks } from "~/registry.server";
import { isAllowed, isPublic, type Method, routeAt } from "~/routes/layouts/access.server";
import { ADMIN_LINKS, mainLinks } from "~/routes/layouts/frame.server";

export interface AccessRow {
  label: string;
  patterns: string[];
  /** The path above whose entry this row's first route has. */
  inheritsFrom?: string;
  /** What each role can do, or undefined if neither `access` nor `roleMiddleware` says. */
  rights?: Record<UserRole, string>;
  /** Some people may get further with two roles than with either alone. */
  hasJointRights: boolean;
}

export interface AccessTable {
  rows: AccessRow[];
  publicPages: string[];
  webhooks: string[];
}

function rightsOf(roles: UserRole[], route: MappedRoute): string {
  const mayView = (route.isPage || route.hasLoader) && isAllowed({ roles }, route, "get");
  const mayChange = route.hasAction && isAllowed({ roles }, route, "post");
  return [mayView && "view", mayChange && "change"].filter(Boolean).join(" and ");
}

/** The route with all that is known to be enforced on it. */
function asEnforced(route: MappedRoute): MappedRoute {
  const guards = route.middlewareRoles.map((roles) => ({ get: roles, post: roles }));
  return { ...route, access: [...route.access, ...guards] };
}

function toRow(label: string, routes: [MappedRoute, ...MappedRoute[]]): AccessRow {
  const route = { ...routes[0], hasAction: routes.some(({ hasAction }) => hasAction) };
  const rights = Object.fromEntries(USER_ROLES.map((role) => [role, rightsOf([role], route)]));
  const passTogether = (method: Method) =>
    isAllowed(
      { roles: USER_ROLES.filter((role) => !isAllowed({ roles: [role] }, route, method)) },
      route,
      method,
    ) && !isAllowed({ roles: [] }, route, method);
  return {
    label,
    patterns: routes.map(({ pattern }) => pattern),
    inheritsFrom: route.inheritsFrom,
    rights: route.access.length > 0 ? (rights as AccessRow["rights"]) : undefined,
    hasJointRights: passTogether("get") || (route.hasAction && passTogether("post")),
  };
}

/** The link that leads to this route, or else the nearest that leads to a path above it. */
function nearestLink(
  { pattern }: MappedRoute,
  links: NavLink[],
): { label: string; rest: string } | undefined {
  const found = links.flatMap(({ to, label }) => {
    const start = routeAt(to)?.pattern;
    const isAbove = start === pattern || (start && pattern.startsWith(`${start}/`));
    return isAbove ? { label, rest: pattern.slice(start.length) } : [];
  });
  return found.sort((a, b) => a.rest.length - b.rest.length)[0];
}

/** "/:id/edit" is "one item, edit". */
function inWords(path: string): string {
  const words = path
    .split("/")
    .filter(Boolean)
    .map((part) => (/^[:*]/.test(part) ? "one item" : part.replace(/[-_]/g, " ")));
  return words.join(", ");
}

export function accessTable(): AccessTable {
  const links = [
    ...mainLinks(),
    { to: "/profile", label: "Profile" },
    ...ADMIN_LINKS,
    ...listed("homeLinks"),
    ...homeLinks,
  ];
  const webhooks = listed("webhooks");
  const isOpen = ({ area, pattern }: MappedRoute) => area === "site" || isPublic(pattern);
  const routes = requestContext()
    .routes.all // /admin only leads to the list of users, and /metrics opens to its token alone.
    .filter(({ isFallback, pattern }) => !isFallback && !["/admin", "/metrics"].includes(pattern))
    .map(asEnforced);
  const groups = new Map<string, { label: string; routes: [MappedRoute, ...MappedRoute[]] }>();
  // The modules' pages come first, each in its own row. Ours share a row where their rules are the same.
  for (const route of routes
    .filter((each) => !isOpen(each))
    .sort((a, b) => Number(!a.module) - Number(!b.module))) {
    const { label = "", rest = route.pattern } = nearestLink(route, links) ?? {};
    const isShared = !route.module && label !== "";
    const key = isShared
      ? label + [...new Set(route.access.map((entry) => JSON.stringify(entry)))]
      : route.pattern;
    const name = isShared ? label : [label, inWords(rest)].filter(Boolean).join(": ");
    const group = groups.get(key);
    if (group) group.routes.push(route);
    else groups.set(key, { label: name.charAt(0).toUpperCase() + name.slice(1), routes: [route] });
  }
  const open = routes.filter(isOpen).map(({ pattern }) => pattern);
  return {
    rows: [...groups.values()].map(({ label, routes }) => toRow(label, routes)),
    publicPages: open.filter((pattern) => !webhooks.includes(pattern)),
    webhooks,
  };
}
