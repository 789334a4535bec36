// A link or a temporary password that an admin was shown would let that admin in as someone else.
// So it ends when their own access as an admin does.

import { and, eq } from "drizzle-orm";
import { isAnyOf, updateRows } from "~/platform/bulk-sql";
import { db } from "~/platform/database";
import { addDays, startOfDay } from "~/platform/time";
import { user, verification } from "~db/schema";
import type { Ending } from "../endings";
import { noteEndings } from "../endings";
import type { Account, UserRow } from "../users/model";
import { lockAccounts } from "../users/store";

/** Something that an admin was shown, and that would outlast their access. */
export interface HandOver extends Ending {
  /** When the admin's access ends. */
  until: Date;
  adminId: string;
  linkId?: string;
}

/** When someone who was an admin before a change stops being trusted as one, if they do. */
function trustedUntil(before: Account, admins: Account[]): Date | undefined {
  const after = admins.find(({ id }) => id === before.id);
  const wasSecured = before.hasPassword && !after?.hasPassword;
  if (!after || wasSecured) return new Date();
  return after.accessEndsOn ? startOfDay(addDays(after.accessEndsOn, 1)) : undefined;
}

/** Given the admins before and after a change, finds what must end with the access of any of them. */
export async function findHandOvers(before: Account[], after: Account[]): Promise<HandOver[]> {
  const limits = new Map(
    before.flatMap((admin) => {
      const until = trustedUntil(admin, after);
      return until ? [[admin.id, { until, shownTo: admin.name }] as const] : [];
    }),
  );
  if (limits.size === 0) return [];
  const ids = [...limits.keys()];
  const { id: linkId, value: userId, purpose: what, shownTo: adminId, expiresAt } = verification;
  const [links, passwords] = await Promise.all([
    db()
      .select({ linkId, userId, what, adminId, expiresAt })
      .from(verification)
      .where(isAnyOf(adminId, ids)),
    db()
      .select({ userId: user.id, adminId: user.passwordShownTo, expiresAt: user.passwordEndsAt })
      .from(user)
      .where(and(isAnyOf(user.passwordShownTo, ids), eq(user.mustChangePassword, true))),
  ]);
  const shown = [...links, ...passwords.map((each) => ({ ...each, what: "temporary-password" }))];
  return shown.flatMap(({ expiresAt, ...ending }) => {
    const limit = limits.get(ending.adminId ?? "");
    if (!limit || (expiresAt && expiresAt <= limit.until)) return [];
    return { ...ending, ...limit, isDeferred: limit.until > new Date() } as HandOver;
  });
}

/** What ending a hand-over changes in its owner's row. */
export function ownerChangeFor({ what, until }: HandOver): Partial<UserRow> | undefined {
  if (what === "invitation") return { invitationExpiresAt: until };
  return what === "temporary-password" ? { passwordEndsAt: until } : undefined;
}

export async function endHandOvers(handOvers: HandOver[]): Promise<void> {
  if (handOvers.length === 0) return;
  const owners = await lockAccounts(
    isAnyOf(
      user.id,
      handOvers.map(({ userId }) => userId),
    ),
  );
  const changes = owners.flatMap(({ id, mustChangePassword, invitationExpiresAt }) => {
    // Its owner may have used it while this waited for their lock.
    const isUnused = ({ what }: HandOver) =>
      what === "invitation" ? invitationExpiresAt !== null : mustChangePassword;
    const own = handOvers.filter((each) => each.userId === id && isUnused(each));
    return Object.assign({ id }, ...own.map(ownerChangeFor));
  });
  const links = handOvers.flatMap(({ linkId: id, until }) => (id ? { id, expiresAt: until } : []));
  await Promise.all([updateRows(user, changes), updateRows(verification, links)]);
  noteEndings(handOvers);
}
