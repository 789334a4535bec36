import { createHmac } from "node:crypto";
import { eq, sql } from "drizzle-orm";
import { isSameSecret } from "~/platform/crypto";
import { preparedOnce } from "~/platform/database";
import { config } from "~/platform/runtime/context";
import { session, user } from "~db/schema";
import { type StoredUser, userColumns } from "../users/model";
import { needsRefresh, type SessionTimes } from "./lifetime";

export interface FoundSession {
  session: SessionTimes & { id: string; token: string };
  user: StoredUser;
}

const sessionByToken = preparedOnce((db) => {
  const { id, token, createdAt, expiresAt } = session;
  return db
    .select({ session: { id, token, createdAt, expiresAt }, user: userColumns })
    .from(session)
    .innerJoin(user, eq(user.id, session.userId))
    .where(eq(token, sql.placeholder("token")))
    .prepare("session_by_token");
});

/** The token in a cookie that is, to the letter, one that Better Auth would have written. */
export function signedToken(cookie: string): string | undefined {
  const token = cookie.slice(0, cookie.indexOf("."));
  const signature = createHmac("sha256", config().AUTH_SECRET).update(token).digest("base64");
  return isSameSecret(cookie, `${token}.${encodeURIComponent(signature)}`) ? token : undefined;
}

/** Confirms a live session that needs no refresh. Undefined means "ask Better Auth". */
export async function confirmSession(cookie: string): Promise<FoundSession | undefined> {
  const token = signedToken(cookie);
  if (!token) return undefined;
  const [found] = await sessionByToken().execute({ token });
  return found && !needsRefresh(found.session) ? found : undefined;
}
