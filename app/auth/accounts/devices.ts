import Bowser from "bowser";
import { and, desc, eq } from "drizzle-orm";
import { db } from "~/platform/database";
import { getI18n } from "~/platform/language";
import { session } from "~db/schema";
import { changeAsAdmin } from "../admin-change/change";
import { type Actor, recordEvent } from "../audit/record";
import { invalidInput } from "../errors";
import { getSession } from "../sessions/current";
import { endSessions, endSessionsOf, isSessionOtherThan } from "../sessions/end";
import { isSessionLive } from "../sessions/lifetime";
import type { Person } from "../users/model";
import { isUserId, lockUser } from "../users/store";

export interface Device {
  /** The session's id, which is not its token. */
  id: string;
  browser: string;
  address: string | null;
  lastSeenAt: Date;
  isCurrent: boolean;
}

function describeBrowser(userAgent: string | null): string {
  const i18n = getI18n();
  const found = userAgent ? Bowser.parse(userAgent) : undefined;
  const [browser, system] = [found?.browser.name || i18n.t("Unknown browser"), found?.os.name];
  return system ? i18n.t("{browser} on {system}", { browser, system }) : browser;
}

export async function devicesOf(userId: string): Promise<Device[]> {
  const current = await getSession();
  const rows = await db()
    .select()
    .from(session)
    .where(and(eq(session.userId, userId), isSessionLive()))
    .orderBy(desc(session.updatedAt));
  return rows.map((row) => ({
    id: row.id,
    browser: describeBrowser(row.userAgent),
    address: row.ipAddress,
    lastSeenAt: row.updatedAt,
    isCurrent: row.id === current?.session.id,
  }));
}

const devicesEnded = (count: number) => ({ devices: { to: `${count}` } });

/** Ends the named session, or else every one but the caller's own. */
export async function endDevices(actor: Actor, subject: Person, sessionId?: string): Promise<void> {
  if (sessionId !== undefined && !isUserId(sessionId)) {
    throw invalidInput(/* i18n */ "That device is not signed in");
  }
  const which = sessionId
    ? eq(session.id, sessionId)
    : isSessionOtherThan((await getSession())?.session.id);
  const { length: count } = await endSessionsOf([subject.id], which);
  if (count === 0) return;
  await recordEvent({ kind: "sessions_ended", actor, subject, changes: devicesEnded(count) });
}

export function endUserSessions(userId: string, sessionId?: string): Promise<void> {
  return changeAsAdmin(async (actor) => endDevices(actor, await lockUser(userId), sessionId));
}

/** Ends every session but the caller's own. */
export function signOutEveryone(): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const { length: count } = await endSessions(
      isSessionOtherThan((await getSession())?.session.id),
    );
    await recordEvent({ kind: "everyone_signed_out", actor, changes: devicesEnded(count) });
  });
}
