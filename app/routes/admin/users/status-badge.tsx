import type { ReactNode } from "react";
import { SHUT_OUT_LABEL, STATUS_LABELS, type StatusFilter } from "~/auth/statuses";

const TONES: Record<StatusFilter, string> = {
  has_access: "success",
  active: "success",
  locked: "danger",
  ending_soon: "warning",
  invited: "info",
  invitation_expired: "warning",
  not_invited: "warning",
  access_ended: "muted",
  deactivated: "muted",
};

export function StatusBadge({
  status,
  isShutOut,
}: {
  status: StatusFilter;
  isShutOut?: boolean;
}): ReactNode {
  const label = isShutOut ? SHUT_OUT_LABEL : STATUS_LABELS[status];
  return <span className={`badge ${TONES[status]}`}>{label}</span>;
}
