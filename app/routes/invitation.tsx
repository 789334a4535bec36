import type { ReactNode } from "react";
import {
  acceptInvitation,
  getLinkOwner,
  getViewer,
  isSharedComputer,
  type LinkOwner,
} from "~/auth.server";
import { tokenOf } from "~/forms/query";
import { readForm } from "~/forms/read-form.server";
import { type Answer, submitForm } from "~/forms/submit.server";
import { redirectWith } from "~/platform/http/flash";
import { homePath } from "~/platform/http/local-path";
import type { Route } from "./+types/invitation";
import { ChoosePasswordForm, choosePasswordSchema, LinkPage } from "./link-page";

export async function loader({ url }: Route.LoaderArgs): Promise<LinkOwner & { shared: boolean }> {
  return { ...(await getLinkOwner("invitation", tokenOf(url))), shared: isSharedComputer() };
}

export async function action({ request, url }: Route.ActionArgs): Promise<Answer> {
  const form = await readForm(request);
  // A post that never saw the box leaves the browser's last choice as it is.
  const unticked = form.has("sharedAsked") ? false : undefined;
  return submitForm(form, choosePasswordSchema, async ({ password, shared = unticked }) => {
    const isSignOut = Boolean((await getViewer()).person);
    await acceptInvitation(tokenOf(url), password, { shared });
    return redirectWith(homePath(), {
      message: "Your password is set, and you are signed in.",
      isSignOut,
    });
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
        <ChoosePasswordForm
          email={loaderData.email}
          shared={loaderData.shared}
          button="Save and sign in"
        />
      </div>
    </LinkPage>
  );
}
