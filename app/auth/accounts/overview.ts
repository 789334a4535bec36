import { lastMailTo, type MailRecord } from "~/mail/outbox";
import { awaitAll } from "~/platform/database";
import { requireAdmin } from "../guards/require";
import { throttledUntil } from "../lockout/guesses";
import { getPasswordHash } from "../passwords/credentials";
import type { UserStatus } from "../statuses";
import { type AuditEntry, recentAuditEntriesOf } from "../trail/search";
import { toUser, type User } from "../users/model";
import { isShutOut, statusOf } from "../users/status";
import { namesakesOf, othersWithStaffNumberOf, readUser, type SimilarUser } from "../users/store";
import { type Device, devicesOf } from "./devices";

/** What an admin needs to see why someone cannot sign in. */
export interface UserOverview {
  user: User;
  status: UserStatus;
  invitationExpiresAt?: Date;
  /** When an admin secured the account, until they have a password of their own again. */
  securedAt?: Date;
  /** When their temporary password lapses, or did. */
  temporaryUntil?: Date;
  /** The person once had a password, and is waiting for an admin to let them back in. */
  isShutOut: boolean;
  isErased: boolean;
  hasPassword: boolean;
  /** Other people with the same name, and others with the same staff number. */
  namesakes: SimilarUser[];
  withSameNumber: SimilarUser[];
  throttledUntil?: Date;
  lastMail?: MailRecord;
  devices: Device[];
  history: AuditEntry[];
}

export async function getUserOverview(id: string): Promise<UserOverview> {
  await requireAdmin();
  const person = await readUser(id);
  const { hash, ...found } = await awaitAll({
    hash: getPasswordHash(id),
    throttledUntil: throttledUntil(person.email),
    lastMail: lastMailTo(id),
    devices: devicesOf(id),
    history: recentAuditEntriesOf(id),
    namesakes: namesakesOf(person),
    withSameNumber: othersWithStaffNumberOf(person),
  });
  const standing = { ...person, lockedUntil: found.throttledUntil ?? null, hasPassword: !!hash };
  return {
    user: toUser(person),
    status: statusOf(standing),
    isShutOut: isShutOut(standing),
    hasPassword: standing.hasPassword,
    invitationExpiresAt: person.invitationExpiresAt ?? undefined,
    securedAt: person.securedAt ?? undefined,
    temporaryUntil: (person.mustChangePassword && person.passwordEndsAt) || undefined,
    isErased: person.erasedAt !== null,
    ...found,
  };
}
