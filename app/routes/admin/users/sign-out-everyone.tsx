import type { ReactNode } from "react";
import { signOutEveryone } from "~/auth.server";
import { Page } from "~/components/page";
import { ConfirmForm } from "~/forms/confirm-form";
import { type Answer, submitButton } from "~/forms/submit.server";
import { redirectWithFlash } from "~/platform/http/flash";
import type { Route } from "./+types/sign-out-everyone";

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, async () => {
    await signOutEveryone();
    return redirectWithFlash("/admin/users", "Everyone else has been signed out.");
  });
}

export default function SignOutEveryone(): ReactNode {
  return (
    <Page title="End everyone's sessions?">
      <ConfirmForm button="End all sessions" isDestructive cancelTo="/admin/users">
        <p>
          Every device but this one is signed out at once. Passwords do not change, so people can
          sign straight back in.
        </p>
      </ConfirmForm>
    </Page>
  );
}
