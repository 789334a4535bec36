/**
 * The public API for sign-in, users and roles. Routes and modules import this file. Every function
 * finds the request for itself and checks its own caller: `tests/integration/callers.test.ts` lists who.
 */

export { deactivateUser, reactivateUser, secureUser, unlockUser } from "./auth/accounts/activation";
export {
  type CreateUserDTO,
  createUser,
  type InviteUserDTO,
  inviteUser,
} from "./auth/accounts/add";
export { type Attention, getAttention } from "./auth/accounts/attention";
export { changeUsers } from "./auth/accounts/bulk";
export { type Device, endUserSessions, signOutEveryone } from "./auth/accounts/devices";
export { assignRoles, removeRoles, type UpdateOptions, updateUser } from "./auth/accounts/edit";
export { getPendingEmail } from "./auth/accounts/email-change";
export { type EraseOptions, eraseUser } from "./auth/accounts/erase";
export {
  acceptInvitation,
  cancelInvitation,
  type Invitation,
  keepLiveInvitations,
  sendInvitation,
  sendInvitations,
} from "./auth/accounts/invitations";
export { findNameInModules } from "./auth/accounts/mentions";
export { getUserOverview, type UserOverview } from "./auth/accounts/overview";
export {
  chooseLanguage,
  confirmEmailChange,
  endOwnSessions,
  listOwnDevices,
  requestEmailChange,
  updateProfile,
} from "./auth/accounts/profile";
export {
  type ChangePreview,
  type PreviewedChange,
  previewChange,
  reportChange,
} from "./auth/accounts/review";
export { completeSetup, isSignInClosed, needsSetup, requireSetupLink } from "./auth/accounts/setup";
export type { FormerOwner } from "./auth/accounts/take-over";
export { setTemporaryPassword } from "./auth/accounts/temporary-password";
export type { Session } from "./auth/better-auth/api";
export {
  countUsersByRole,
  getUser,
  getUserPage,
  listUsers,
  type UserFilters,
  type UserOrder,
  type UserPage,
} from "./auth/directory/list";
export { getStaffNames, listStaff } from "./auth/directory/staff";
export { AuthError, type AuthErrorCode, type AuthErrorResponse, isAuthError } from "./auth/errors";
export {
  getCurrentUser,
  requireAnyRole,
  requireRecentPassword,
  requireRole,
  requireUser,
  roleMiddleware,
  runAsService,
} from "./auth/guards/require";
export { limitRate, type RateLimit } from "./auth/lockout/rate-limits";
export type { Module } from "./auth/module";
export { changePassword, needsCurrentPassword } from "./auth/passwords/change";
export { confirmOwnPassword } from "./auth/passwords/confirm";
export { requestPasswordReset, resetPassword, sendResetLink } from "./auth/passwords/reset";
export type { UpdateUserDTO } from "./auth/person";
export { hasAnyRole, hasRole, type UserRole } from "./auth/roles";
export { getViewer, hasExpiredSession, type Viewer } from "./auth/sessions/viewer";
export { getLinkOwner, type LinkOwner } from "./auth/sign-in/link-owner";
export { signIn } from "./auth/sign-in/sign-in";
export { expireSession, signOut } from "./auth/sign-in/sign-out";
export type { UserStatus } from "./auth/statuses";
export { exportAudit } from "./auth/trail/export";
export { getHistory, type HistoryEntry } from "./auth/trail/history";
export { type AuditRecord, recordAudit } from "./auth/trail/module-rows";
export { type AuditEntry, type AuditFilters, getAuditPage } from "./auth/trail/search";
export type { User } from "./auth/users/model";
export { type ModuleMail, sendMail } from "./auth/users/send-mail";
export { canMail, isMailSetUp } from "./mail/outbox";
export { checkAccess } from "./operations/check-access";
export { scrapeMetrics } from "./operations/metrics";
export {
  getMainFindings,
  getSystemReport,
  type SystemReport,
  sendTestMail,
} from "./operations/system-report";
export { isSharedComputer } from "./platform/http/known-browser";
export { getSettings } from "./platform/runtime/context";
export { exportUsers, streamUsers } from "./staff-list/export";
export {
  type ImportOptions,
  type ImportResult,
  importUsers,
  inspectImport,
} from "./staff-list/import";
export type { Decision, ImportPlan } from "./staff-list/planning/decision";
export type { Offer } from "./staff-list/planning/offers";
export type { ImportInspection } from "./staff-list/planning/plan";

/** The main functions as one type, for a module that wants them passed in. */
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
