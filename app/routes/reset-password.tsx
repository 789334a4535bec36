import type { ReactNode } from "react";
import { getLinkOwner, type LinkOwner, resetPassword } from "~/auth.server";
import { linkTokenOf } from "~/forms/query";
import { type Answer, submitForm } from "~/forms/submit.server";
import { useI18n } from "~/languages/provider";
import { redirectWith } from "~/platform/http/flash";
import type { Route } from "./+types/reset-password";
import { inOwnersLanguage } from "./layouts/language.server";
import { ChoosePasswordForm, choosePasswordSchema, LinkPage } from "./link-page";
import { reportOwnChange } from "./own-change.server";

export const handle = { isTranslated: true, hasLanguageSwitch: true };

export const middleware: Route.MiddlewareFunction[] = [inOwnersLanguage("reset-password")];

export function loader({ url }: Route.LoaderArgs): Promise<LinkOwner> {
  return getLinkOwner("reset-password", linkTokenOf(url));
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, choosePasswordSchema, async ({ password }) => {
    const owner = await getLinkOwner("reset-password", linkTokenOf(url));
    const points = await reportOwnChange(() => resetPassword(linkTokenOf(url), password), owner);
    return redirectWith("/login", {
      news: "password-changed",
      email: owner.email,
      points,
      isSignOut: true,
    });
  });
}

export default function ResetPassword({ loaderData }: Route.ComponentProps): ReactNode {
  const i18n = useI18n();
  return (
    <LinkPage
      owner={loaderData}
      title={i18n.t("Choose a new password")}
      lead={i18n.t("Using it signs you out on every device.")}
    >
      <div className="card">
        <ChoosePasswordForm email={loaderData.email} button={i18n.t("Save password")} />
      </div>
    </LinkPage>
  );
}
