import type { ReactNode } from "react";
import {
  acceptInvitation,
  getLinkOwner,
  getViewer,
  isSharedComputer,
  type LinkOwner,
} from "~/auth.server";
import { linkTokenOf } from "~/forms/query";
import { type Answer, submitForm } from "~/forms/submit.server";
import { useI18n } from "~/languages/provider";
import { redirectWith } from "~/platform/http/flash";
import { homePath } from "~/platform/http/local-path";
import { getI18n } from "~/platform/language";
import type { Route } from "./+types/invitation";
import { inOwnersLanguage } from "./layouts/language.server";
import { ChoosePasswordForm, choosePasswordSchema, LinkPage } from "./link-page";

export const handle = { isTranslated: true, hasLanguageSwitch: true };

export const middleware: Route.MiddlewareFunction[] = [inOwnersLanguage("invitation")];

export async function loader({ url }: Route.LoaderArgs): Promise<LinkOwner & { shared: boolean }> {
  return { ...(await getLinkOwner("invitation", linkTokenOf(url))), shared: isSharedComputer() };
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, choosePasswordSchema, async ({ password, shared = false }) => {
    const isSignOut = Boolean((await getViewer()).person);
    const message = getI18n().t(/* i18n */ "Your password is set, and you are signed in.");
    const flash = { message, language: getI18n().language, isSignOut };
    await acceptInvitation(linkTokenOf(url), password, { shared });
    return redirectWith(homePath(), flash);
  });
}

export default function Invitation({ loaderData }: Route.ComponentProps): ReactNode {
  const i18n = useI18n();
  return (
    <LinkPage
      owner={loaderData}
      title={i18n.t("Welcome")}
      lead={i18n.t("Choose a password to finish setting up your account.")}
    >
      <div className="card">
        <ChoosePasswordForm
          email={loaderData.email}
          shared={loaderData.shared}
          button={i18n.t("Save and sign in")}
        />
      </div>
    </LinkPage>
  );
}
