/**
 * The one door to sign-in, users and roles. Routes and other modules import this file.
 * Every function finds the request for itself and checks its own caller.
 */

// biome-ignore-all assist/source/organizeImports: grouped by who calls them

// Who is asking, and may they?
export { getCurrentUser, requireAnyRole, requireRole, requireUser } from "./auth/guards";
export { privateByDefault, roleMiddleware } from "./auth/middleware";
export { hasAnyRole, hasRole, type UserRole } from "./auth/roles";
export { AuthError, type AuthErrorCode, type AuthErrorResponse, isAuthError } from "./auth/errors";
export type { User, UserStatus } from "./auth/users/model";
export { getViewer, hasExpiredSession, type Viewer } from "./auth/viewer";

// Visitors: getting in
export { signIn, signOut } from "./auth/sessions/sign-in";
export { requestPasswordReset, resetPassword } from "./auth/passwords/reset";
export { acceptInvitation } from "./auth/users/invitations";
export { getLinkEmail } from "./auth/links/tokens";
export { completeSetup, needsSetup, requireSetupLink } from "./auth/setup";

// Staff: their own account
export { confirmEmailChange, requestEmailChange, updateProfile } from "./auth/users/profile";
export { changePassword } from "./auth/passwords/change";
export { type Device, endOwnSessions, listOwnDevices } from "./auth/sessions/devices";

// Admins: people and roles
export { getUser, getUserPage, listUsers } from "./auth/users/list";
export type { UserFilters, UserOrder, UserPage } from "./auth/users/list";
export { createUser, inviteUser } from "./auth/users/create";
export type { CreateUserDTO, InviteUserDTO } from "./auth/users/create";
export { assignRoles, removeRoles, updateUser } from "./auth/users/update";
export type { UpdateOptions, UpdateUserDTO } from "./auth/users/update";
export { deactivateUser, reactivateUser } from "./auth/users/activation";
export { changeUsers } from "./auth/users/bulk";

// Admins: helping someone in, or out
export { getUserOverview, type UserOverview } from "./auth/users/overview";
export { type Attention, getAttention } from "./auth/users/attention";
export { cancelInvitation, sendInvitation } from "./auth/users/invitations";
export { sendResetLink } from "./auth/passwords/reset";
export { isMailSetUp } from "./auth/links/mail";
export { unlockUser } from "./auth/throttle/guesses";
export { endUserSessions, signOutEveryone } from "./auth/sessions/devices";

// Admins: files and the audit trail
export { importUsers, previewImport } from "./auth/csv/import";
export type { ImportOptions, ImportPlan, ImportRow } from "./auth/csv/import";
export { exportUsers } from "./auth/csv/export";
export { type AuditEntry, type AuditFilters, getAuditPage } from "./auth/audit/read";
export { exportAudit } from "./auth/audit/export";

// Machines
export { checkAccess } from "./auth/check";
export { scrapeMetrics } from "./auth/scrape";

/** The core of the door as one type, for a module that wants it passed in. */
export type AuthService = Pick<
  typeof import("./auth.server"),
  | "getUser"
  | "listUsers"
  | "createUser"
  | "updateUser"
  | "deactivateUser"
  | "reactivateUser"
  | "assignRoles"
  | "removeRoles"
  | "hasRole"
  | "hasAnyRole"
  | "getCurrentUser"
  | "requireUser"
  | "requireRole"
  | "requireAnyRole"
>;
