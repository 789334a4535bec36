import type { Device } from "~/auth.server";
import { getI18n } from "~/platform/language";
import { formatInstant } from "~/platform/time";

export interface DeviceView {
  id: string;
  browser: string;
  detail: string;
  isCurrent: boolean;
}

export function deviceView({ id, browser, address, lastSeenAt, isCurrent }: Device): DeviceView {
  const i18n = getI18n();
  const time = formatInstant(lastSeenAt, i18n.language);
  const detail = i18n.t("Last seen {time}. Signed in from {address}", {
    time,
    address: address ?? "?",
  });
  return { id, browser, isCurrent, detail };
}
