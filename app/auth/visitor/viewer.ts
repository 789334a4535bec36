import { config } from "~/platform/runtime/context";
import { getSession, sessionState } from "../core/sessions/current";
import { hasRole } from "../roles";

/** What the frame around every page shows. It grants nothing. */
export interface Viewer {
  appName: string;
  person?: {
    id: string;
    name: string;
    email: string;
    isAdmin: boolean;
    mustChangePassword: boolean;
  };
}

export async function getViewer(): Promise<Viewer> {
  const appName = config().APP_NAME;
  const user = (await getSession())?.user;
  if (!user) return { appName };
  const { id, name, email, mustChangePassword } = user;
  return {
    appName,
    person: { id, name, email, isAdmin: hasRole(user, "admin"), mustChangePassword },
  };
}

export async function hasExpiredSession(): Promise<boolean> {
  return (await sessionState()) === "AUTH_SESSION_EXPIRED";
}
