import type { ReactNode } from "react";
import { deactivateUser } from "~/auth.server";
import { type Answer, submitButton } from "~/forms/submit.server";
import type { Route } from "./+types/deactivate";
import { confirmChange } from "./after-change.server";
import { ConfirmPage } from "./confirm-page";
import { loadSubject, type Subject } from "./confirm-page.server";
import { personPath } from "./paths";

export function loader({ params }: Route.LoaderArgs): Promise<Subject> {
  return loadSubject(params.id, "deactivate");
}

export function action({ request, url, params: { id } }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, () =>
    confirmChange(personPath(id, url.searchParams), [], async () => {
      await deactivateUser(id);
      return { message: "The account has been deactivated." };
    }),
  );
}

export default function Deactivate({ loaderData: subject }: Route.ComponentProps): ReactNode {
  const { user } = subject;
  return (
    <ConfirmPage
      subject={subject}
      title={`Deactivate ${user.name}?`}
      button="Deactivate"
      isDestructive
      ownWarning="Only another admin could let you back in."
    >
      <p>
        They are signed out everywhere at once. Nothing is deleted, and they can be reactivated
        later.
      </p>
    </ConfirmPage>
  );
}
