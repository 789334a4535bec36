import type { ReactNode } from "react";
import type { LinkOwner } from "~/auth.server";
import { acceptInvitation, getLinkOwner } from "~/auth.server";
import { tokenOf } from "~/forms/query.server";
import { type Answer, submitForm } from "~/forms/submit.server";
import { redirectWithFlash } from "~/platform/http/flash";
import { homePath } from "~/platform/http/local-path";
import type { Route } from "./+types/invitation";
import { ChoosePasswordForm, choosePasswordSchema } from "./choose-password-form";
import { LinkPage } from "./link-page";

export function loader({ url }: Route.LoaderArgs): Promise<LinkOwner> {
  return getLinkOwner("invitation", tokenOf(url));
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, choosePasswordSchema, async ({ password }) => {
    await acceptInvitation(tokenOf(url), password);
    return redirectWithFlash(homePath(), "Your password is set, and you are signed in.");
  });
}

export default function Invitation({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <LinkPage
      owner={loaderData}
      title="Welcome"
      lead="Choose a password to finish setting up your account."
    >
      <div className="card">
        <ChoosePasswordForm email={loaderData.email} button="Save and sign in" />
      </div>
    </LinkPage>
  );
}
