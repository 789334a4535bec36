import { and, eq, gt } from "drizzle-orm";
import { cancelLinksTo, canMail } from "~/mail/outbox";
import { hasAccess } from "~/platform/access";
import { insertRows, isAnyOf } from "~/platform/bulk-sql";
import { digest, randomToken } from "~/platform/crypto";
import { db } from "~/platform/database";
import { trackGuard } from "~/platform/guard-watch";
import { config } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { tidyStrictly } from "~/text";
import { user, verification } from "~db/schema";
import { createResetToken } from "../better-auth/api";
import { type EndedCredential, trackEndedCredentials } from "../endings";
import { AuthError, invalidInput } from "../errors";
import { expiryOf } from "../lifetimes";
import { isPassedOn } from "../shown-email";
import { requireSignInOpen } from "../users/closed";
import type { Account, Person, UserRow } from "../users/model";
import { lockUser } from "../users/store";

const DEAD_LINKS = {
  "reset-password": /* i18n */ "Password reset link is invalid or expired",
  invitation: /* i18n */ "Invitation link is invalid or expired",
  "confirm-email": /* i18n */ "Confirmation link is invalid or expired",
  setup: /* i18n */ "Setup link is invalid or expired",
};

export type LinkPurpose = keyof typeof DEAD_LINKS;

interface OpenLink {
  owner: UserRow;
  newEmail: string | null;
}

/** Drops what follows the token, as mail programs often take a full stop for part of a link. */
export function tidyToken(token: string): string {
  return /^[\w-]*/.exec(tidyStrictly(token))?.[0] ?? "";
}

/** Only this hash of a token is stored. Better Auth hashes a reset token in the same way. */
const identifierOf = (purpose: LinkPurpose, token: string) =>
  digest(`${purpose}:${tidyToken(token)}`);

type Owner = Pick<Person, "id" | "email">;

/** Makes a link for each of these people. Their earlier links stay good. */
export async function createLinks(
  purpose: LinkPurpose,
  owners: Owner[],
  newEmail?: string,
): Promise<string[]> {
  const linkWith = (token: string) => `${config().APP_URL}/${purpose}?token=${token}`;
  if (purpose === "reset-password")
    return Promise.all(owners.map(({ email }) => createResetToken(email).then(linkWith)));
  const tokens = owners.map(({ id }) => ({ userId: id, token: randomToken() }));
  const rows = tokens.map(({ userId, token }) => ({
    id: crypto.randomUUID(),
    identifier: identifierOf(purpose, token),
    value: userId,
    purpose,
    newEmail,
    expiresAt: expiryOf(purpose),
  }));
  await insertRows(verification, rows);
  return tokens.map(({ token }) => linkWith(token));
}

/** Locks someone whom an admin wants to give a link, refusing if they could not use it. */
export async function lockLinkRecipient(userId: string): Promise<Account> {
  const person = await lockUser(userId);
  if (!hasAccess(person))
    throw invalidInput(`${person.name} has no access, so a link would not work`);
  if (isPassedOn(person.email))
    throw invalidInput(`Give ${person.name} an email first, to sign in with`);
  return person;
}

const linksOf = (userIds: string[], purpose?: LinkPurpose) =>
  and(isAnyOf(verification.value, userIds), purpose && eq(verification.purpose, purpose));

/**
 * Lists the links that still work. A change of email to an address that cannot be mailed is left
 * out, as an admin makes that change.
 */
function endingsOf(links: (typeof verification.$inferSelect)[]): EndedCredential[] {
  return links
    .filter(({ expiresAt, newEmail }) => expiresAt > new Date() && (!newEmail || canMail(newEmail)))
    .map(
      ({ value, purpose, newEmail }) =>
        ({ userId: value, what: purpose, newEmail }) as EndedCredential,
    );
}

/**
 * Ends these people's links for one purpose. With no purpose it ends all their links, and cancels
 * any that are waiting to be mailed.
 */
export async function endLinks(userIds: string[], purpose?: LinkPurpose): Promise<void> {
  if (userIds.length === 0) return;
  const [ended] = await Promise.all([
    db().delete(verification).where(linksOf(userIds, purpose)).returning(),
    !purpose && cancelLinksTo(userIds),
  ]);
  trackEndedCredentials(endingsOf(ended));
}

/** Lists the links that `endLinks` would end. */
export async function findLinksOf(
  userIds: string[],
  purpose?: LinkPurpose,
): Promise<EndedCredential[]> {
  return endingsOf(await db().select().from(verification).where(linksOf(userIds, purpose)));
}

export async function consumeLink(purpose: LinkPurpose, token: string): Promise<void> {
  await db()
    .delete(verification)
    .where(eq(verification.identifier, identifierOf(purpose, token)));
}

/** Notes that an admin is shown these people's links, so that they end with that admin's access. */
export async function markLinksShown(
  purpose: LinkPurpose,
  owners: Owner[],
  adminId: string,
): Promise<void> {
  const ids = owners.map(({ id }) => id);
  await db().update(verification).set({ shownTo: adminId }).where(linksOf(ids, purpose));
}

export function invalidLink(purpose: LinkPurpose): AuthError {
  log("warn", "Link refused", { purpose });
  return new AuthError("AUTH_RESET_TOKEN_INVALID", { message: DEAD_LINKS[purpose] });
}

export async function findLink(
  purpose: LinkPurpose,
  token: string,
): Promise<{ owner: UserRow | null; newEmail: string | null } | undefined> {
  const identifier = identifierOf(purpose, token);
  const [link] = await db()
    .select({ owner: user, newEmail: verification.newEmail })
    .from(verification)
    .leftJoin(user, eq(user.id, verification.value))
    .where(and(eq(verification.identifier, identifier), gt(verification.expiresAt, new Date())));
  return link;
}

/** Checks a link without spending it, because mail scanners open links too. */
export function requireLink(purpose: LinkPurpose, token: string): Promise<OpenLink> {
  return trackGuard(async () => {
    const [link] = await Promise.all([findLink(purpose, token), requireSignInOpen()]);
    if (!link?.owner || !hasAccess(link.owner)) throw invalidLink(purpose);
    return { owner: link.owner, newEmail: link.newEmail };
  });
}

/** Locks a link's owner, and checks that the link did not end while this waited for the lock. */
export async function lockLink(
  purpose: LinkPurpose,
  token: string,
): Promise<OpenLink & { owner: Account }> {
  const link = await requireLink(purpose, token);
  // A change of email needs the stronger lock, and taking that later could deadlock.
  const owner = await lockUser(link.owner.id, link.newEmail ? "update" : undefined);
  return { ...(await requireLink(purpose, token)), owner };
}
