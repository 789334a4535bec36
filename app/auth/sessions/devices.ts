import Bowser from "bowser";
import { and, desc, eq } from "drizzle-orm";
import { db, transaction } from "~/platform/database";
import { MINUTE_MS } from "~/platform/time.server";
import { session } from "~db/schema";
import { type Actor, recordEvent } from "../audit/record";
import { invalidInput } from "../errors";
import { requireSession } from "../guards";
import { confirmPassword } from "../passwords/change";
import { changeAsAdmin } from "../users/admin-change";
import type { Person } from "../users/model";
import { isId, lockUser } from "../users/store";
import { getSession } from "./current";
import { endEverySession, endOneSessionOf, endSessionsOf, isLive } from "./end";

const RECENT_SIGN_IN_MS = 10 * MINUTE_MS;
const MAX_LISTED = 100;

export interface Device {
  /** The session's id, which is not its token. */
  id: string;
  browser: string;
  address: string | null;
  lastSeenAt: Date;
  isCurrent: boolean;
}

function describeBrowser(userAgent: string | null): string {
  if (!userAgent) return "Unknown browser";
  const { browser, os } = Bowser.parse(userAgent);
  return [browser.name || "Unknown browser", os.name].filter(Boolean).join(" on ");
}

/** Does not check the caller. */
export async function devicesOf(userId: string): Promise<Device[]> {
  const current = await getSession();
  const rows = await db()
    .select()
    .from(session)
    .where(and(eq(session.userId, userId), isLive()))
    .orderBy(desc(session.updatedAt))
    .limit(MAX_LISTED);
  return rows.map((row) => ({
    id: row.id,
    browser: describeBrowser(row.userAgent),
    address: row.ipAddress,
    lastSeenAt: row.updatedAt,
    isCurrent: row.id === current?.session.id,
  }));
}

/** Ends the named session, or else every one but the caller's own. */
async function endDevices(actor: Actor, subject: Person, sessionId?: string): Promise<void> {
  if (sessionId !== undefined && !isId(sessionId)) {
    throw invalidInput("That device is not signed in");
  }
  const count = sessionId
    ? await endOneSessionOf(subject.id, sessionId)
    : await endSessionsOf(subject.id, { except: (await getSession())?.session.id });
  if (count === 0) return;
  await recordEvent({
    kind: "sessions_ended",
    actor,
    subject,
    changes: { devices: { to: `${count}` } },
  });
}

/** A borrowed, unlocked browser must not be enough to throw its owner out elsewhere. */
function needsPassword(signedInAt: Date): boolean {
  return Date.now() - signedInAt.getTime() > RECENT_SIGN_IN_MS;
}

export async function listOwnDevices(): Promise<{
  devices: Device[];
  endingNeedsPassword: boolean;
}> {
  const current = await requireSession();
  return {
    devices: await devicesOf(current.user.id),
    endingNeedsPassword: needsPassword(current.session.createdAt),
  };
}

export async function endOwnSessions(which: {
  sessionId?: string;
  currentPassword?: string;
}): Promise<void> {
  const { user, session } = await requireSession();
  if (needsPassword(session.createdAt)) await confirmPassword(user, which.currentPassword);
  await transaction(() => endDevices(user, user, which.sessionId));
}

export function endUserSessions(userId: string, sessionId?: string): Promise<void> {
  return changeAsAdmin(async (actor) => endDevices(actor, await lockUser(userId), sessionId));
}

/** Ends every session but the caller's own. */
export function signOutEveryone(): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const count = await endEverySession({ except: (await getSession())?.session.id });
    await recordEvent({
      kind: "everyone_signed_out",
      actor,
      changes: { devices: { to: `${count}` } },
    });
  });
}
