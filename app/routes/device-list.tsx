import type { ComponentProps, ReactNode } from "react";
import { Submit } from "~/forms/submit";
import type { DeviceView } from "./device-list.server";

interface Props extends Pick<ComponentProps<"button">, "form" | "formNoValidate"> {
  devices: DeviceView[];
}

/** Its form receives the `sessionId` of the device to sign out. */
export function DeviceList({ devices, ...button }: Props): ReactNode {
  return (
    <ul className="rows">
      {devices.map(({ id, browser, detail, isCurrent }) => (
        <li key={id}>
          <div>
            <strong>{browser}</strong>
            <p className="hint">{detail}</p>
          </div>
          {isCurrent ? (
            <span className="badge success">This one</span>
          ) : (
            <Submit tone="plain" name="sessionId" value={id} {...button}>
              End session<span className="visually-hidden"> on {browser}</span>
            </Submit>
          )}
        </li>
      ))}
    </ul>
  );
}
