import { config } from "~/platform/runtime/context";
import { hasRole, type UserRole } from "../roles";
import { getSession, sessionState } from "./current";
import { idleSeconds, renewAfterSeconds } from "./lifetime";

/** Who is signed in, for the page's header. It is for display, and is no guard. */
export interface Viewer {
  appName: string;
  person?: {
    id: string;
    name: string;
    email: string;
    roles: UserRole[];
    isAdmin: boolean;
    mustChangePassword: boolean;
    /** On a shared computer, how long the session is sure to last after its last use. */
    idleSeconds?: number;
  };
}

export async function getViewer(): Promise<Viewer> {
  const appName = config().APP_NAME;
  const { user, session } = (await getSession()) ?? {};
  if (!user) return { appName };
  const { id, name, email, roles, mustChangePassword } = user;
  const person = { id, name, email, roles, isAdmin: hasRole(user, "admin"), mustChangePassword };
  const seconds = session?.isShared ? idleSeconds(true) - renewAfterSeconds(true) : undefined;
  return { appName, person: { ...person, idleSeconds: seconds } };
}

export async function hasExpiredSession(): Promise<boolean> {
  return (await sessionState()) === "AUTH_SESSION_EXPIRED";
}
