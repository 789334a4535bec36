import type { ComponentProps, ReactNode } from "react";
import { Submit } from "~/forms/submit";
import { useI18n } from "~/languages/provider";
import type { DeviceView } from "./device-list.server";

interface Props extends Pick<ComponentProps<"button">, "form" | "formNoValidate"> {
  devices: DeviceView[];
}

/** Its form receives the `sessionId` of the device to sign out. */
export function DeviceList({ devices, ...button }: Props): ReactNode {
  const i18n = useI18n();
  return (
    <ul className="rows">
      {devices.map(({ id, browser, detail, isCurrent }) => (
        <li key={id} className="device">
          <div>
            <strong>{browser}</strong>
            <p className="hint">{detail}</p>
          </div>
          {isCurrent ? (
            <span className="badge success">{i18n.t("This one")}</span>
          ) : (
            <Submit tone="plain" name="sessionId" value={id} {...button}>
              {i18n.t("End session")}
              <span className="visually-hidden"> {i18n.t("on {browser}", { browser })}</span>
            </Submit>
          )}
        </li>
      ))}
    </ul>
  );
}
