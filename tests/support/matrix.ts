import { USER_ROLES } from "../../app/auth/roles";
import { MODULE_ACCESS } from "./modules";

export const VISITORS = ["anonymous", ...USER_ROLES];

const [everyone, staff, admins] = ["everyone", "staff", ["admin"]];

/** Where the staff's home page is: a site may have taken `/`. */
export const HOME = "/" in MODULE_ACCESS ? "/staff" : "/";

/** False where a site has a "not found" page of its own. */
export const IS_404_OURS = !("/*" in MODULE_ACCESS);

/** Who may reach each route, written apart from the app's own tables. Each file in `app/routes` needs a row. */
export const ACCESS = {
  [HOME]: staff,
  "/setup": everyone,
  "/login": everyone,
  "/logout": everyone,
  "/forgot-password": everyone,
  "/reset-password": everyone,
  "/invitation": everyone,
  "/confirm-email": everyone,
  "/profile": staff,
  "/profile/password": staff,
  "/profile/email": staff,
  "/profile/sessions": staff,
  "/profile/confirm": staff,
  "/admin/users/links": admins,
  "/admin": admins,
  "/admin/users": admins,
  "/admin/users/new": admins,
  "/admin/users/bulk": admins,
  "/admin/users/import": admins,
  "/admin/users/export.csv": admins,
  "/admin/users/sign-out-everyone": admins,
  "/admin/users/:id": admins,
  "/admin/users/:id/deactivate": admins,
  "/admin/users/:id/reactivate": admins,
  "/admin/users/:id/secure": admins,
  "/admin/users/:id/temporary-password": admins,
  "/admin/users/:id/erase": admins,
  "/admin/access": admins,
  "/admin/system": admins,
  "/admin/audit": admins,
  "/admin/audit/export.csv": admins,
  "/auth/check": everyone,
  "/auth/language": everyone,
  "/healthz": everyone,
  "/readyz": everyone,
  "/metrics": everyone,
  "/robots.txt": everyone,
  "/*": everyone,
  ...MODULE_ACCESS,
};

/** A row is "everyone", "staff" or a list of roles, or else `{ get, post, params }`. */
function rowFor(pattern) {
  const row = ACCESS[pattern] ?? {};
  return row.constructor === Object ? { post: row.get, ...row } : { get: row, post: row };
}

/**
 * The rules that a route of the app's `RouteMap` should keep: its row here or in an `access.ts`. A
 * module's route may have none, and is then only checked to enforce what its `access` says.
 */
export function rulesFor(route) {
  const row = rowFor(route.pattern);
  return row.get ? [row] : route.access;
}

/** What a GET and a POST should come to. */
export function expectedOutcomes(route, visitor) {
  return ["get", "post"].map((method) => {
    const lists = rulesFor(route).map((rule) => rule[method]);
    if (lists.includes("everyone")) return "allowed";
    if (visitor === "anonymous") return "sent to login";
    return lists.every((who) => who === "staff" || who.includes(visitor)) ? "allowed" : "forbidden";
  });
}

/** A GET and a POST. An action may read its JSON before it checks its caller, so it gets some. */
export async function tryRoute(client, path, fields, [, expectedOfPost]) {
  const [got, posted] = [await client.get(path), await client.post(path, fields)];
  const wantsJson = posted.status === 400 && expectedOfPost !== "allowed";
  return [got, wantsJson ? await client.postJson(path, fields, { accept: "*/*" }) : posted];
}

/** Values for a route's parameters. A module's row has its own, or a function that makes them. */
export async function paramsOf(pattern, { sql, user }) {
  const { params } = rowFor(pattern);
  return {
    id: user.id,
    "*": "no/such/page",
    ...(typeof params === "function" ? await params({ sql, user }) : params),
  };
}

export function outcomeOf({ status, location, body }) {
  if (status >= 500) return "crashed";
  if (status === 403) return "forbidden";
  // A data request carries its redirect in the body.
  const target = status === 202 ? body : (location ?? "");
  return target.includes("/login?redirectTo=") ? "sent to login" : "allowed";
}

/** A route with no action, or no loader, refuses whoever gets that far in its own way. */
export const outcomesOf = (answers, expected) =>
  answers.map((answer, at) =>
    answer.status === 405 && expected[at] === "forbidden" ? "forbidden" : outcomeOf(answer),
  );

/** Every way to ask for a route: as a page, as data with and without its parents, and misspelt. */
export function addressesOf(pattern, params, routeId) {
  const fill = (spell) =>
    pattern.replace(/[^/]+/g, (segment) =>
      /^[:*]/.test(segment)
        ? (params[segment.replace(/[:?]/g, "")] ?? "1")
        : spell(segment.replace("?", "")),
    );
  const path = fill((segment) => segment);
  const data = path === "/" ? "/_.data" : `${path}.data`;
  const shouted = fill((segment) => segment.toUpperCase()).replace(/\/?$/, "/");
  return [path, data, shouted, ...(routeId ? [`${data}?_routes=${routeId}`] : [])];
}
