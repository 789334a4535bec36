import type { ReactNode } from "react";
import { confirmEmailChange, getCurrentUser, getLinkOwner, type LinkOwner } from "~/auth.server";
import { useHome } from "~/components/frame";
import { LanguageSwitch } from "~/components/language-switch";
import { ConfirmForm } from "~/forms/confirm-form";
import { linkTokenOf } from "~/forms/query";
import { type Answer, submitButton } from "~/forms/submit.server";
import { Sentence, SLOT, useI18n } from "~/languages/provider";
import { redirectWith } from "~/platform/http/flash";
import { getI18n } from "~/platform/language";
import type { Route } from "./+types/confirm-email";
import { inOwnersLanguage } from "./layouts/language.server";
import { LinkPage } from "./link-page";
import { reportOwnChange } from "./own-change.server";

export const handle = { isTranslated: true, hasLanguageSwitch: true };

export const middleware: Route.MiddlewareFunction[] = [inOwnersLanguage("confirm-email")];

export function loader({ url }: Route.LoaderArgs): Promise<LinkOwner> {
  return getLinkOwner("confirm-email", linkTokenOf(url));
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, async () => {
    const owner = await getLinkOwner("confirm-email", linkTokenOf(url));
    const points = await reportOwnChange(() => confirmEmailChange(linkTokenOf(url)), owner);
    return (await getCurrentUser())
      ? redirectWith("/profile", { message: getI18n().t("Your email has been changed."), points })
      : redirectWith("/login", {
          news: "email-changed",
          points,
          email: owner.email,
          isSignOut: true,
        });
  });
}

export default function ConfirmEmail({ loaderData }: Route.ComponentProps): ReactNode {
  const i18n = useI18n();
  return (
    <LinkPage
      owner={loaderData}
      title={i18n.t("Confirm your new email")}
      lead={i18n.t("Using it signs you out on your other devices.")}
    >
      <ConfirmForm
        button={i18n.t("Confirm email")}
        cancelTo={useHome()}
        footer={<LanguageSwitch />}
      >
        <p>
          <Sentence text={i18n.t("From now on you will sign in with {email}.", { email: SLOT })}>
            <strong>{loaderData.email}</strong>
          </Sentence>
        </p>
      </ConfirmForm>
    </LinkPage>
  );
}
