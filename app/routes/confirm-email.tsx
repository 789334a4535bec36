import type { ReactNode } from "react";
import {
  confirmEmailChange,
  getCurrentUser,
  getLinkOwner,
  type LinkOwner,
  reportChange,
} from "~/auth.server";
import { useHome } from "~/components/frame";
import { ConfirmForm } from "~/forms/confirm-form";
import { tokenOf } from "~/forms/query";
import { type Answer, submitButton } from "~/forms/submit.server";
import { redirectWith } from "~/platform/http/flash";
import type { Route } from "./+types/confirm-email";
import { LinkPage } from "./link-page";

export function loader({ url }: Route.LoaderArgs): Promise<LinkOwner> {
  return getLinkOwner("confirm-email", tokenOf(url));
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, async () => {
    const { email } = await getLinkOwner("confirm-email", tokenOf(url));
    const { points } = await reportChange(() => confirmEmailChange(tokenOf(url)));
    const flash = { message: "Your email has been changed.", points };
    return (await getCurrentUser())
      ? redirectWith("/profile", flash)
      : redirectWith("/login", { ...flash, email, isSignOut: true });
  });
}

export default function ConfirmEmail({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <LinkPage
      owner={loaderData}
      title="Confirm your new email"
      lead="Using it signs you out on your other devices."
    >
      <ConfirmForm button="Confirm email" cancelTo={useHome()}>
        <p>
          From now on you will sign in with <strong>{loaderData.email}</strong>.
        </p>
      </ConfirmForm>
    </LinkPage>
  );
}
