import type { ReactNode } from "react";
import { z } from "zod";
import { currentPasswordField } from "~/auth/fields";
import { endOwnSessions, listOwnDevices } from "~/auth.server";
import { PasswordField } from "~/forms/fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { redirectWithFlash } from "~/platform/http/flash";
import { DeviceList } from "../device-list";
import { type DeviceView, deviceView } from "../device-list.server";
import type { Route } from "./+types/sessions";
import { ProfilePage } from "./profile-page";

const schema = z.object({
  sessionId: z.string().max(64).optional(),
  currentPassword: currentPasswordField.optional(),
});

export async function loader(): Promise<{ devices: DeviceView[]; endingNeedsPassword: boolean }> {
  const { devices, endingNeedsPassword } = await listOwnDevices();
  return { devices: devices.map(deviceView), endingNeedsPassword };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async (which) => {
    await endOwnSessions(which);
    const ended = which.sessionId ? "That device has" : "Your other devices have";
    return redirectWithFlash("/profile/sessions", `${ended} been signed out.`);
  });
}

export default function Sessions({
  loaderData: { devices, endingNeedsPassword },
  actionData,
}: Route.ComponentProps): ReactNode {
  // Enter presses the first button. That is the device they chose before a refusal, or else disabled.
  const chosen = devices.find(({ id }) => id === actionData?.form?.initialValue?.sessionId);
  const hasOthers = devices.some((device) => !device.isCurrent);
  return (
    <ProfilePage
      title="Your devices"
      lead="Everywhere you are signed in. End any session you do not recognise."
    >
      <ValidatedForm schema={schema}>
        {(fields) => (
          <>
            {hasOthers && (
              <PasswordField
                field={fields.currentPassword}
                label="Current password"
                hint={
                  endingNeedsPassword
                    ? "Type it, then choose which session to end."
                    : "Not needed for ten minutes after you last gave it."
                }
              />
            )}
            {chosen ? (
              <Submit name="sessionId" value={chosen.id}>
                End the session on {chosen.browser}
              </Submit>
            ) : (
              <button type="submit" disabled className="visually-hidden" aria-hidden />
            )}
            {hasOthers && (
              <Submit tone="plain" name="intent" value="end-others">
                End all other sessions
              </Submit>
            )}
            <DeviceList devices={devices} />
          </>
        )}
      </ValidatedForm>
    </ProfilePage>
  );
}
