// A link or a temporary password that an admin was shown would let that admin in as someone else.
// So it ends when their own access as an admin does.
import { and, eq, gt, inArray, isNull, or } from "drizzle-orm";
import { db } from "~/platform/database";
import { addDays, startOfDay } from "~/platform/time";
import { user, verification } from "~db/schema";
import { type Ending, noteEndings } from "../endings";
import type { Admin } from "../users/admins";

async function shortenHandOvers(admin: Admin, until: Date): Promise<number> {
  const outlasts = and(eq(verification.shownTo, admin.id), gt(verification.expiresAt, until));
  const invited = db()
    .select({ id: verification.value })
    .from(verification)
    .where(and(outlasts, eq(verification.purpose, "invitation")));
  await db().update(user).set({ invitationExpiresAt: until }).where(inArray(user.id, invited));
  const passwords = await db()
    .update(user)
    .set({ passwordEndsAt: until })
    .where(
      and(
        eq(user.passwordShownTo, admin.id),
        eq(user.mustChangePassword, true),
        or(isNull(user.passwordEndsAt), gt(user.passwordEndsAt, until)),
      ),
    )
    .returning({ userId: user.id });
  const links = await db()
    .update(verification)
    .set({ expiresAt: until })
    .where(outlasts)
    .returning({ userId: verification.value, what: verification.purpose });
  const all = [...links, ...passwords.map((each) => ({ ...each, what: "temporary-password" }))];
  const cause = { shownTo: admin.name, isDeferred: until > new Date() };
  noteEndings(all.map((each) => ({ ...each, ...cause }) as Ending));
  return all.length;
}

/** When someone who was an admin before a change stops being trusted as one, if they do. */
function trustedUntil(before: Admin, admins: Admin[]): Date | undefined {
  const after = admins.find(({ id }) => id === before.id);
  const wasSecured = before.hasPassword && !after?.hasPassword;
  if (!after || wasSecured) return new Date();
  return after.accessEndsOn ? startOfDay(addDays(after.accessEndsOn, 1)) : undefined;
}

/** Makes nothing that an admin was shown outlast their access. Returns whether anything changed. */
export async function endHandOvers(before: Admin[], after: Admin[]): Promise<boolean> {
  let count = 0;
  for (const admin of before) {
    const until = trustedUntil(admin, after);
    if (until) count += await shortenHandOvers(admin, until);
  }
  return count > 0;
}
