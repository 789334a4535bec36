// A link or a temporary password that an admin was shown would let that admin in as someone else. So
// each is revoked when that admin's access ends.

import { and, eq } from "drizzle-orm";
import { isAnyOf, updateRows } from "~/platform/bulk-sql";
import { db } from "~/platform/database";
import { addDays, startOfDay } from "~/platform/time";
import { user, verification } from "~db/schema";
import { type EndedCredential, trackEndedCredentials } from "../endings";
import type { Account, UserRow } from "../users/model";
import { lockAccounts } from "../users/store";

/** A link or temporary password that an admin was shown, and that would outlast that admin's access. */
export interface ShownCredential extends EndedCredential {
  /** When the admin's access ends. */
  until: Date;
  adminId: string;
  linkId?: string;
}

/** Returns the moment at which an admin stops being an admin because of a change, if they do. */
function trustedUntil(before: Account, admins: Account[]): Date | undefined {
  const after = admins.find(({ id }) => id === before.id);
  const wasSecured = before.hasPassword && !after?.hasPassword;
  if (!after || wasSecured) return new Date();
  return after.accessEndsOn ? startOfDay(addDays(after.accessEndsOn, 1)) : undefined;
}

/** Compares the admins before and after a change, and finds the credentials that those who lose access were shown. */
export async function findCredentialsShownToAdmins(
  before: Account[],
  after: Account[],
): Promise<ShownCredential[]> {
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
    return { ...ending, ...limit, isDeferred: limit.until > new Date() } as ShownCredential;
  });
}

/** The values to write to a credential's owner when that credential is revoked. */
export function ownerPatchWhenRevoked({
  what,
  until,
}: ShownCredential): Partial<UserRow> | undefined {
  if (what === "invitation") return { invitationExpiresAt: until };
  return what === "temporary-password" ? { passwordEndsAt: until } : undefined;
}

export async function revokeShownCredentials(handOvers: ShownCredential[]): Promise<void> {
  if (handOvers.length === 0) return;
  const owners = await lockAccounts(
    isAnyOf(
      user.id,
      handOvers.map(({ userId }) => userId),
    ),
  );
  const changes = owners.flatMap(({ id, mustChangePassword, invitationExpiresAt }) => {
    // The credential's owner may have used it while this transaction waited for their lock.
    const isUnused = ({ what }: ShownCredential) =>
      what === "invitation" ? invitationExpiresAt !== null : mustChangePassword;
    const own = handOvers.filter((each) => each.userId === id && isUnused(each));
    return Object.assign({ id }, ...own.map(ownerPatchWhenRevoked));
  });
  const links = handOvers.flatMap(({ linkId: id, until }) => (id ? { id, expiresAt: until } : []));
  await Promise.all([updateRows(user, changes), updateRows(verification, links)]);
  trackEndedCredentials(handOvers);
}
