import { lastMailTo, type MailRecord } from "~/mail/outbox";
import { type AuditEntry, historyOf } from "../audit/read";
import { requireAdmin } from "../guards";
import { getPasswordHash } from "../passwords/credentials";
import { type Device, devicesOf } from "../sessions/devices";
import { throttledUntil } from "../throttle/guesses";
import { statusOf, toUser, type User, type UserStatus } from "./model";
import { readUser } from "./store";

/** All that bears on "why can't they get in?". */
export interface UserOverview {
  user: User;
  status: UserStatus;
  invitationExpiresAt?: Date;
  throttledUntil?: Date;
  lastMail?: MailRecord;
  devices: Device[];
  history: AuditEntry[];
}

export async function getUserOverview(id: string): Promise<UserOverview> {
  await requireAdmin();
  const person = await readUser(id);
  const [hash, throttled, lastMail, devices, history] = await Promise.all([
    getPasswordHash(id),
    throttledUntil(person.email),
    lastMailTo(id),
    devicesOf(id),
    historyOf(id),
  ]);
  return {
    user: toUser(person),
    status: statusOf({ ...person, hasPassword: hash !== undefined }),
    invitationExpiresAt: person.invitationExpiresAt ?? undefined,
    throttledUntil: throttled,
    lastMail,
    devices,
    history,
  };
}
