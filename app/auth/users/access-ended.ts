// Every change to a person passes through here, so no way of ending access can forget to tell the
// modules. What they are told commits with the change, and `operations/module-events.ts` delivers it.
import { type Access, hasAccess, isPastLastDay } from "~/platform/access";
import { db } from "~/platform/database";
import { runtime } from "~/platform/runtime/context";
import { moduleEvent } from "~db/schema";
import { recordEvent } from "../audit/record";
import type { UserRow } from "./model";

/** Their last day, if it has passed. It is stored as `lastDayNoted`, so that its passing is recorded only once. */
export function passedLastDay({ accessEndsOn = null }: Partial<Access>): string | null {
  return isPastLastDay({ accessEndsOn }) ? accessEndsOn : null;
}

export async function noteIfAccessEnded(before: UserRow, after: UserRow): Promise<void> {
  const hasLapsed =
    before.isActive && isPastLastDay(before) && before.lastDayNoted !== before.accessEndsOn;
  if (hasLapsed) {
    const changes = { accessEndsOn: { to: before.accessEndsOn } };
    await recordEvent({ kind: "access_ended", actor: null, subject: before, changes });
  }
  if (!hasLapsed && !(hasAccess(before) && !hasAccess(after))) return;
  const events = [...runtime().modules]
    .filter(([, { onAccessEnded }]) => onAccessEnded)
    .map(([module]) => ({ module, userId: before.id }));
  if (events.length > 0) await db().insert(moduleEvent).values(events);
}
