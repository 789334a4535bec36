import type { ReactNode } from "react";
import { acceptInvitation, getLinkEmail } from "~/auth.server";
import { Page } from "~/components/page";
import { tokenOf } from "~/forms/query.server";
import { type Answer, submitForm } from "~/forms/submit.server";
import { redirectWithFlash } from "~/platform/http/flash";
import { homePath } from "~/platform/http/local-path";
import type { Route } from "./+types/invitation";
import { ChoosePasswordForm, choosePasswordSchema } from "./choose-password-form";

export async function loader({ url }: Route.LoaderArgs): Promise<{ email: string }> {
  return { email: await getLinkEmail("invitation", tokenOf(url)) };
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, choosePasswordSchema, async ({ password }) => {
    await acceptInvitation(tokenOf(url), password);
    return redirectWithFlash(homePath(), "Your password is set, and you are signed in.");
  });
}

export default function Invitation({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <Page
      title="Welcome"
      lead="Choose a password to finish setting up your account."
      width="narrow"
    >
      <div className="card">
        <ChoosePasswordForm email={loaderData.email} button="Save and sign in" />
      </div>
    </Page>
  );
}
