/**
 * The one door to sign-in, users and roles. Routes and other modules import this file.
 * Every function finds the request for itself and checks its own caller.
 */

// Administration
export { exportAudit } from "./auth/audit/export";
export { type AuditEntry, type AuditFilters, getAuditPage } from "./auth/audit/read";
// Machines
export { checkAccess } from "./auth/check";
export { exportUsers } from "./auth/csv/export";
export {
  type ImportOptions,
  type ImportPlan,
  type ImportRow,
  importUsers,
  previewImport,
} from "./auth/csv/import";
export { AuthError, type AuthErrorCode, type AuthErrorResponse, isAuthError } from "./auth/errors";
// Who is asking, and may they?
export { getCurrentUser, requireAnyRole, requireRole, requireUser } from "./auth/guards";
// Invitations and devices
export { isMailSetUp } from "./auth/links/mail";
// Getting in, and links
export { getLinkEmail } from "./auth/links/tokens";
export { privateByDefault, roleMiddleware } from "./auth/middleware";

// One's own account
export { changePassword } from "./auth/passwords/change";
export { requestPasswordReset, resetPassword, sendResetLink } from "./auth/passwords/reset";
export { hasAnyRole, hasRole, type UserRole } from "./auth/roles";
export { scrapeMetrics } from "./auth/scrape";
export {
  type Device,
  endOwnSessions,
  endUserSessions,
  listOwnDevices,
  signOutEveryone,
} from "./auth/sessions/devices";
export { signIn, signOut } from "./auth/sessions/sign-in";
export { completeSetup, needsSetup, requireSetupLink } from "./auth/setup";
export { unlockUser } from "./auth/throttle/guesses";
export { deactivateUser, reactivateUser } from "./auth/users/activation";
export { type Attention, getAttention } from "./auth/users/attention";
export { changeUsers } from "./auth/users/bulk";
export {
  type CreateUserDTO,
  createUser,
  type InviteUserDTO,
  inviteUser,
} from "./auth/users/create";
export { acceptInvitation, cancelInvitation, sendInvitation } from "./auth/users/invitations";
export {
  getUser,
  getUserPage,
  listUsers,
  type UserFilters,
  type UserOrder,
  type UserPage,
} from "./auth/users/list";
export type { User, UserStatus } from "./auth/users/model";
export { getUserOverview, type UserOverview } from "./auth/users/overview";
export { confirmEmailChange, requestEmailChange, updateProfile } from "./auth/users/profile";
export {
  assignRoles,
  removeRoles,
  type UpdateOptions,
  type UpdateUserDTO,
  updateUser,
} from "./auth/users/update";
export { getViewer, hasExpiredSession, type Viewer } from "./auth/viewer";

type Door = typeof import("./auth.server");

/** The core of the door as one type, for a module that wants it passed in. */
export type AuthService = Pick<
  Door,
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
