const ROLES = ["sales", "kennel_staff", "photographer", "admin"];

export const VISITORS = ["anonymous", ...ROLES];

const everyone = VISITORS;
const staff = ROLES;
const admins = ["admin"];

/** Who may reach each route. A route with no row here fails the tests. */
export const ACCESS = {
  "/": staff,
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
  "/admin/audit": admins,
  "/admin/audit/export.csv": admins,
  "/auth/check": everyone,
  "/healthz": everyone,
  "/readyz": everyone,
  "/metrics": everyone,
  "/*": everyone,
};

export function expectedOutcome(pattern, visitor) {
  if (ACCESS[pattern].includes(visitor)) return "allowed";
  return visitor === "anonymous" ? "sent to login" : "forbidden";
}

export function outcomeOf({ status, location, body }) {
  if (status >= 500) return "crashed";
  if (status === 403) return "forbidden";
  // A data request carries its redirect in the body.
  const target = status === 202 ? body : (location ?? "");
  return target.includes("/login?redirectTo=") ? "sent to login" : "allowed";
}

/** Every way to ask for a route: as a page, as data with and without its parents, and misspelt. */
export function addressesOf(pattern, userId, routeId) {
  const path = pattern.replace(":id", userId).replace("*", "no/such/page");
  const data = path === "/" ? "/_.data" : `${path}.data`;
  const shouted = pattern.toUpperCase().replace(":ID", userId).replace(/\/?$/, "/");
  return [path, data, shouted, ...(routeId ? [`${data}?_routes=${routeId}`] : [])];
}
