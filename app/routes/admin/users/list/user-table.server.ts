import { describeRoles } from "~/auth/roles";
import type { UserPage, UserStatus } from "~/auth.server";
import { formatDay, formatInstant } from "~/platform/time";

export interface UserRowView {
  id: string;
  name: string;
  email: string;
  roles: string;
  status: UserStatus;
  isEndingSoon: boolean;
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
    isEndingSoon: user.isEndingSoon,
    until: user.accessEndsOn && `Last day ${formatDay(user.accessEndsOn)}`,
    lastSignIn: user.lastSignInAt ? formatInstant(user.lastSignInAt) : "Never",
  };
}
