import type { Device } from "~/auth.server";
import { formatInstant } from "~/platform/time";

export interface DeviceView {
  id: string;
  browser: string;
  detail: string;
  isCurrent: boolean;
}

export function deviceView({ id, browser, address, lastSeenAt, isCurrent }: Device): DeviceView {
  const detail = `Last seen ${formatInstant(lastSeenAt)}. Signed in from ${address}`;
  return { id, browser, isCurrent, detail };
}
