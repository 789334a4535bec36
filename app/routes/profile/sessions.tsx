import type { ReactNode } from "react";
import { z } from "zod";
import { currentPasswordField } from "~/auth/fields";
import { endOwnSessions, listOwnDevices } from "~/auth.server";
import { PasswordField } from "~/forms/fields";
import { Submit } from "~/forms/submit";
import { type Answer, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { useI18n } from "~/languages/provider";
import { redirectWithFlash } from "~/platform/http/flash";
import { getI18n } from "~/platform/language";
import { DeviceList } from "../device-list";
import { type DeviceView, deviceView } from "../device-list.server";
import type { Route } from "./+types/sessions";
import { ProfilePage } from "./profile-page";

export const handle = { isTranslated: true };

const schema = z.object({
  sessionId: z.string().max(64, "That device is not signed in").optional(),
  currentPassword: currentPasswordField.optional(),
});

export async function loader(): Promise<{ devices: DeviceView[]; endingNeedsPassword: boolean }> {
  const { devices, endingNeedsPassword } = await listOwnDevices();
  return { devices: devices.map(deviceView), endingNeedsPassword };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async (which) => {
    await endOwnSessions(which);
    const i18n = getI18n();
    return redirectWithFlash(
      "/profile/sessions",
      which.sessionId
        ? i18n.t("That device has been signed out.")
        : i18n.t("Your other devices have been signed out."),
    );
  });
}

export default function Sessions({
  loaderData: { devices, endingNeedsPassword },
  actionData,
}: Route.ComponentProps): ReactNode {
  const i18n = useI18n();
  // Enter presses the first button. That is the device they chose before a refusal, or else disabled.
  const chosen = devices.find(({ id }) => id === actionData?.form?.initialValue?.sessionId);
  const hasOthers = devices.some((device) => !device.isCurrent);
  return (
    <ProfilePage
      title={i18n.t("Your devices")}
      lead={i18n.t("Everywhere you are signed in. End any session you do not recognise.")}
    >
      <ValidatedForm schema={schema}>
        {(fields) => (
          <>
            {hasOthers && (
              <PasswordField
                field={fields.currentPassword}
                label={i18n.t("Current password")}
                hint={
                  endingNeedsPassword
                    ? i18n.t("Type it, then choose which session to end.")
                    : i18n.t("Not needed for ten minutes after you last gave it.")
                }
              />
            )}
            {chosen ? (
              <Submit name="sessionId" value={chosen.id}>
                {i18n.t("End the session on {browser}", { browser: chosen.browser })}
              </Submit>
            ) : (
              <button type="submit" disabled className="visually-hidden" aria-hidden />
            )}
            {hasOthers && (
              <Submit tone="plain" name="intent" value="end-others">
                {i18n.t("End all other sessions")}
              </Submit>
            )}
            <DeviceList devices={devices} />
          </>
        )}
      </ValidatedForm>
    </ProfilePage>
  );
}
