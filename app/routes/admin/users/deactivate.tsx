import type { ReactNode } from "react";
import { deactivateUser } from "~/auth.server";
import type { Answer } from "~/forms/submit.server";
import type { Route } from "./+types/deactivate";
import { ConfirmPage } from "./confirm-page";
import { loadSubject, type Subject, submitChange } from "./confirm-page.server";

export function loader({ params }: Route.LoaderArgs): Promise<Subject> {
  return loadSubject(params.id, "deactivate");
}

export function action(args: Route.ActionArgs): Promise<Answer> {
  return submitChange(args, async (id) => {
    await deactivateUser(id);
    return { message: "The account has been deactivated." };
  });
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
