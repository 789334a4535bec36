import type { ReactNode } from "react";
import { confirmEmailChange, getCurrentUser, getLinkEmail } from "~/auth.server";
import { useHome } from "~/components/frame";
import { Page } from "~/components/page";
import { ConfirmForm } from "~/forms/confirm-form";
import { tokenOf } from "~/forms/query.server";
import { type Answer, submitButton } from "~/forms/submit.server";
import { redirectWithFlash } from "~/platform/http/flash";
import type { Route } from "./+types/confirm-email";

export async function loader({ url }: Route.LoaderArgs): Promise<{ email: string }> {
  return { email: await getLinkEmail("confirm-email", tokenOf(url)) };
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, async () => {
    await confirmEmailChange(tokenOf(url));
    return redirectWithFlash(
      (await getCurrentUser()) ? "/profile" : "/login",
      "Your email has been changed.",
    );
  });
}

export default function ConfirmEmail({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <Page title="Confirm your new email" width="narrow">
      <ConfirmForm button="Confirm email" cancelTo={useHome()}>
        <p>
          From now on you will sign in with <strong>{loaderData.email}</strong>.
        </p>
      </ConfirmForm>
    </Page>
  );
}
