import type { ReactNode } from "react";
import { Submit } from "~/forms/submit";
import type { DeviceView } from "./device-list.server";

/** Goes inside a form, which receives the `sessionId` of the device to sign out. */
export function DeviceList({ devices }: { devices: DeviceView[] }): ReactNode {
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
            <Submit tone="plain" name="sessionId" value={id}>
              End session<span className="visually-hidden"> on {browser}</span>
            </Submit>
          )}
        </li>
      ))}
    </ul>
  );
}
