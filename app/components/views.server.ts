import { describeRoles } from "~/auth/roles";
import type { AuditEntry, Device, UserPage, UserStatus } from "~/auth.server";
import { formatDay, formatInstant } from "~/platform/time.server";

// Times are worded on the server, in TIME_ZONE, so a page reads the same with scripts on or off.

export interface DeviceView {
  id: string;
  browser: string;
  detail: string;
  isCurrent: boolean;
}

export function deviceView({ id, browser, address, lastSeenAt, isCurrent }: Device): DeviceView {
  return {
    id,
    browser,
    isCurrent,
    detail: `Last seen ${formatInstant(lastSeenAt)}. Signed in from ${address}`,
  };
}

export interface EntryView {
  id: number;
  sentence: string;
  changes: string;
  detail: string;
}

export function entryView({ id, sentence, changes, at, ipAddress }: AuditEntry): EntryView {
  const detail = formatInstant(at) + (ipAddress ? ` from ${ipAddress}` : "");
  return { id, sentence, changes: changes.join(" · "), detail };
}

export interface UserRowView {
  id: string;
  name: string;
  email: string;
  roles: string;
  status: UserStatus;
  until?: string;
  lastSignIn: string;
}

export function userRowView(user: UserPage["users"][number]): UserRowView {
  return {
    id: user.id,
    name: user.name,
    email: user.email,
    roles: describeRoles(user.roles),
    status: user.status,
    until: user.accessEndsOn && `Last day ${formatDay(user.accessEndsOn)}`,
    lastSignIn: user.lastSignInAt ? formatInstant(user.lastSignInAt) : "Never",
  };
}
