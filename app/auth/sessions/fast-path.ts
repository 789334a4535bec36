// Better Auth takes several queries to read a session. This file reads it in one query.

import { eq, sql } from "drizzle-orm";
import { preparedOnce } from "~/platform/database";
import { session, user } from "~db/schema";
import { type StoredUser, type UserRow, userColumns } from "../users/model";
import type { SessionRow } from "./lifetime";

const { id, token, createdAt, expiresAt, isShared, signOutMark, replacedToken } = session;
const sessionColumns = { id, token, createdAt, expiresAt, isShared, signOutMark, replacedToken };

/** With these columns, a page skips its queries for last-seen, drafts and a pending email change. */
const { lastSeenAt, draftsExpireAt, emailChangeExpiresAt } = user;
const hints = { lastSeenAt, draftsExpireAt, emailChangeExpiresAt };

export interface FoundSession {
  session: Pick<SessionRow, keyof typeof sessionColumns>;
  user: StoredUser & Pick<UserRow, keyof typeof hints>;
}

const sessionByToken = preparedOnce((db) =>
  db
    .select({ session: sessionColumns, user: { ...userColumns, ...hints } })
    .from(session)
    .innerJoin(user, eq(user.id, session.userId))
    .where(eq(token, sql.placeholder("token")))
    .prepare("session_by_token"),
);

/** The session with this token, expired or not. */
export async function findSession(token: string): Promise<FoundSession | undefined> {
  return (await sessionByToken().execute({ token }))[0];
}
