import { index, prefix, type RouteConfig, route } from "@react-router/dev/routes";
import { withModules } from "./routes/layouts/with-modules";

// Each of these is private unless `registry.server.ts` says otherwise. See routes/layouts/staff.ts.
export default withModules([
  index("routes/home.tsx"),
  route("setup", "routes/setup.tsx"),
  route("login", "routes/login/route.tsx"),
  route("logout", "routes/logout.ts"),
  route("auth/language", "routes/auth/language.ts"),
  route("forgot-password", "routes/forgot-password.tsx"),
  route("reset-password", "routes/reset-password.tsx"),
  route("invitation", "routes/invitation.tsx"),
  route("confirm-email", "routes/confirm-email.tsx"),

  ...prefix("profile", [
    index("routes/profile/index.tsx"),
    route("password", "routes/profile/password.tsx"),
    route("email", "routes/profile/email.tsx"),
    route("confirm", "routes/profile/confirm.tsx"),
    route("sessions", "routes/profile/sessions.tsx"),
  ]),

  route("admin", "routes/admin/layout.tsx", [
    index("routes/admin/index.ts"),
    ...prefix("users", [
      index("routes/admin/users/list/route.tsx"),
      route("new", "routes/admin/users/new.tsx"),
      route("bulk", "routes/admin/users/bulk.tsx"),
      route("links", "routes/admin/users/links/route.tsx"),
      route("import", "routes/admin/users/import/route.tsx"),
      route("export.csv", "routes/admin/users/export.ts"),
      route("sign-out-everyone", "routes/admin/users/sign-out-everyone.tsx"),
      route(":id", "routes/admin/users/person/route.tsx"),
      route(":id/deactivate", "routes/admin/users/deactivate.tsx"),
      route(":id/reactivate", "routes/admin/users/reactivate.tsx"),
      route(":id/secure", "routes/admin/users/secure.tsx"),
      route(":id/temporary-password", "routes/admin/users/temporary-password.tsx"),
      route(":id/erase", "routes/admin/users/erase.tsx"),
    ]),
    route("access", "routes/admin/access/route.tsx"),
    route("system", "routes/admin/system.tsx"),
    route("audit", "routes/admin/audit/index.tsx"),
    route("audit/export.csv", "routes/admin/audit/export.ts"),
  ]),

  route("auth/check", "routes/auth/check.ts"),
  route("healthz", "routes/healthz.ts"),
  route("readyz", "routes/readyz.ts"),
  route("metrics", "routes/metrics.ts"),
  route("robots.txt", "routes/robots.ts"),
  route("*", "routes/not-found.tsx"),
]) satisfies RouteConfig;
