import type { ReactNode } from "react";
import type { UserStatus } from "~/auth.server";

const BADGES: Record<UserStatus, [label: string, tone: string]> = {
  active: ["Active", "success"],
  invited: ["Invited", "info"],
  invitation_expired: ["Invitation expired", "warning"],
  not_invited: ["Not invited", "warning"],
  access_ended: ["Access ended", "muted"],
  deactivated: ["Deactivated", "muted"],
};

export function StatusBadge({ status }: { status: UserStatus }): ReactNode {
  const [label, tone] = BADGES[status];
  return <span className={`badge ${tone}`}>{label}</span>;
}
