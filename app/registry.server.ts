import type { HomeLink, RouteAccess, UploadLimit } from "~/auth/module";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "~/staff-list/spreadsheets/limits";

export type { HomeLink };

/** Route patterns that need no sign-in. Every other route is private. */
export const publicRoutes: string[] = [
  "/setup",
  "/login",
  "/logout",
  "/forgot-password",
  "/reset-password",
  "/invitation",
  "/confirm-email",
  "/auth/check",
  "/auth/language",
  "/healthz",
  "/readyz",
  "/metrics",
];

/** Who may open each route, and those below it. Any other needs only a sign-in. */
export const access: Record<string, RouteAccess> = {
  "/profile": "staff",
  "/admin": ["admin"],
};

/** The cards on the home page. */
export const homeLinks: HomeLink[] = [
  {
    to: "/profile",
    label: /* i18n */ "Your profile",
    description: /* i18n */ "Your details, password and devices.",
  },
  { to: "/admin/users", label: "Users", description: "Add people and set their roles." },
  { to: "/admin/access", label: "Access", description: "Which role can open which page." },
  { to: "/admin/audit", label: "Audit trail", description: "Who did what, and when." },
  { to: "/admin/system", label: "System", description: "Backups, mail and the server's health." },
];

/** Route patterns that take a body of more than 64 KB. */
export const uploadLimits: Record<string, UploadLimit> = {
  "/admin/users/import": { bytes: MAX_FILE_BYTES, message: FILE_TOO_LARGE },
};
