import { and, eq, gte } from "drizzle-orm";
import type { MiddlewareFunction } from "react-router";
import { db } from "~/platform/database";
import { trackGuard } from "~/platform/guard-watch";
import { config, context, runInContext } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { session } from "~db/schema";
import type { Actor } from "../audit/record";
import { AuthError, type AuthErrorCode } from "../errors";
import { nameField, parseInput } from "../fields";
import { hasAnyRole, type UserRole } from "../roles";
import { getSession, type SignedIn, sessionState } from "../sessions/current";
import type { User } from "../users/model";

const GRACE_SECONDS = 600;
const CHANGE_PASSWORD_ROUTE = "/profile/password";

function denial(code: AuthErrorCode, fields: Record<string, unknown> = {}): AuthError {
  log(code === "AUTH_FORBIDDEN" ? "warn" : "info", "Access denied", {
    reason: code,
    path: context().request?.path,
    ...fields,
  });
  return new AuthError(code);
}

/** Returns the session even if its user has a temporary password, which only the change-password page allows. */
export function requireSession({ allowTemporaryPassword = false } = {}): Promise<SignedIn> {
  return trackGuard(async () => {
    const state = await sessionState();
    if (typeof state === "string") throw denial(state);
    if (state.user.mustChangePassword && !allowTemporaryPassword) {
      throw denial("AUTH_PASSWORD_CHANGE_REQUIRED", { user_id: state.user.id });
    }
    return state;
  });
}

/** Checks the session again after a change has waited for a lock, because its author may have been signed out meanwhile. */
export async function requireSessionStillLive(): Promise<void> {
  if (context().isSystem) return;
  const { id } = (await requireSession({ allowTemporaryPassword: true })).session;
  if ((await db().$count(session, eq(session.id, id))) === 0) throw denial("AUTH_SESSION_EXPIRED");
}

/** Returns the signed-in user. It returns null for a visitor, and for someone who has yet to replace a temporary password. */
export async function getCurrentUser(): Promise<User | null> {
  const current = await getSession();
  return current && !current.user.mustChangePassword ? current.user : null;
}

export async function requireUser(): Promise<User> {
  return (await requireSession()).user;
}

export function requireRole(role: UserRole): Promise<User> {
  return requireAnyRole([role]);
}

export function requireAnyRole(roles: readonly UserRole[]): Promise<User> {
  return trackGuard(async () => {
    const user = await requireUser();
    if (hasAnyRole(user, roles)) return user;
    throw denial("AUTH_FORBIDDEN", { user_id: user.id, required_roles: roles });
  });
}

/** The signed-in admin, or null for the command line. */
export async function requireAdmin(): Promise<Actor> {
  return context().isSystem ? null : requireRole("admin");
}

/** Whoever is signed in, or null for a service, a job or the command line. */
export async function requireActor(): Promise<Actor> {
  const { isSystem, service } = context();
  return isSystem || service ? null : requireUser();
}

/**
 * In a webhook or a job, lets `work` call what any signed-in person may. Its audit rows bear `name`.
 * It grants no role.
 */
export async function runAsService<T>(name: string, work: () => T): Promise<Awaited<T>> {
  await trackGuard(async () => {
    if (context().isSystem || context().request?.isWebhook) return;
    throw denial("AUTH_FORBIDDEN", { cause: "runAsService is only for a webhook or a job" });
  });
  return await runInContext({ ...context(), service: parseInput(nameField, name) }, work);
}

/** Whether the signed-in person gave their password, at sign-in or since, within this many seconds. */
export async function isInPasswordGracePeriod(seconds: number = GRACE_SECONDS): Promise<boolean> {
  const current = await requireSession({ allowTemporaryPassword: true });
  const since = new Date(Date.now() - seconds * 1000);
  if (current.session.createdAt >= since) return true;
  const isConfirmed = and(eq(session.id, current.session.id), gte(session.confirmedAt, since));
  return (await db().$count(session, isConfirmed)) > 0;
}

/**
 * Refuses someone who last gave their password more than `ADMIN_CONFIRM_SECONDS` ago.
 * Inside `submitForm` or `submitButton`, the form then asks for it.
 */
export function requireRecentPassword(): Promise<void> {
  return trackGuard(async () => {
    if (context().isSystem) return;
    await requireSession();
    const seconds = config().ADMIN_CONFIRM_SECONDS;
    if (seconds === "off" || (await isInPasswordGracePeriod(seconds))) return;
    throw new AuthError("AUTH_PASSWORD_NEEDED", { field: "currentPassword" });
  });
}

/** Someone with a temporary password may open only the page that replaces it. */
export async function requireSessionFor(route: string): Promise<void> {
  await requireSession({ allowTemporaryPassword: route === CHANGE_PASSWORD_ROUTE });
}

/** Guards a route and all beneath it: only people with one of these roles get through. */
export function roleMiddleware(...roles: UserRole[]): MiddlewareFunction<Response> {
  const middleware = async () => {
    await requireAnyRole(roles);
  };
  // The Access page reads a middleware's roles from this property.
  return Object.assign(middleware, { requiredRoles: roles });
}
