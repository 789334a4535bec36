import type { ReactNode } from "react";
import { getLinkOwner, type LinkOwner, reportChange, resetPassword } from "~/auth.server";
import { tokenOf } from "~/forms/query";
import { type Answer, submitForm } from "~/forms/submit.server";
import { redirectWith } from "~/platform/http/flash";
import type { Route } from "./+types/reset-password";
import { ChoosePasswordForm, choosePasswordSchema, LinkPage } from "./link-page";

export function loader({ url }: Route.LoaderArgs): Promise<LinkOwner> {
  return getLinkOwner("reset-password", tokenOf(url));
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, choosePasswordSchema, async ({ password }) => {
    const { email } = await getLinkOwner("reset-password", tokenOf(url));
    const { points } = await reportChange(() => resetPassword(tokenOf(url), password));
    const message = "Your password has been changed. Sign in with the new one.";
    return redirectWith("/login", { message, email, points, isSignOut: true });
  });
}

export default function ResetPassword({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <LinkPage
      owner={loaderData}
      title="Choose a new password"
      lead="Using it signs you out on every device."
    >
      <div className="card">
        <ChoosePasswordForm email={loaderData.email} button="Save password" />
      </div>
    </LinkPage>
  );
}
