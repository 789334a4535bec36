import { describeRoles } from "~/auth/roles";
import { shownEmail } from "~/auth/shown-email";
import type { UserPage, UserStatus } from "~/auth.server";
import { formatDay, formatInstant } from "~/platform/time";

export interface UserRowView {
  id: string;
  name: string;
  email: string;
  roles: string;
  status: UserStatus;
  isShutOut: boolean;
  isEndingSoon: boolean;
  until?: string;
  lastSignIn: string;
}

export function userRowView(user: UserPage["users"][number]): UserRowView {
  return {
    id: user.id,
    name: user.name,
    email: shownEmail(user.email),
    roles: describeRoles(user.roles),
    status: user.status,
    isShutOut: user.isShutOut,
    isEndingSoon: user.isEndingSoon,
    until: user.accessEndsOn && `Last day ${formatDay(user.accessEndsOn)}`,
    lastSignIn: user.lastSignInAt ? formatInstant(user.lastSignInAt) : "Never",
  };
}
