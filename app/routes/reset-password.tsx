import type { ReactNode } from "react";
import { getLinkEmail, resetPassword } from "~/auth.server";
import { Page } from "~/components/page";
import { tokenOf } from "~/forms/query.server";
import { type Answer, submitForm } from "~/forms/submit.server";
import { redirectWithFlash } from "~/platform/http/flash";
import type { Route } from "./+types/reset-password";
import { ChoosePasswordForm, choosePasswordSchema } from "./choose-password-form";

export async function loader({ url }: Route.LoaderArgs): Promise<{ email: string }> {
  return { email: await getLinkEmail("reset-password", tokenOf(url)) };
}

export function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, choosePasswordSchema, async ({ password }) => {
    await resetPassword(tokenOf(url), password);
    return redirectWithFlash("/login", "Your password has been changed. Sign in with the new one.");
  });
}

export default function ResetPassword({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <Page title="Choose a new password" lead="This signs you out on every device." width="narrow">
      <div className="card">
        <ChoosePasswordForm email={loaderData.email} button="Save password" />
      </div>
    </Page>
  );
}
