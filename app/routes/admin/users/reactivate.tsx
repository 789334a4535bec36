import type { ReactNode } from "react";
import { describeRoles } from "~/auth/roles";
import { changeUsers } from "~/auth.server";
import { type Answer, submitButton } from "~/forms/submit.server";
import type { Route } from "./+types/reactivate";
import { confirmChange } from "./after-change.server";
import { ConfirmPage } from "./confirm-page";
import { loadSubject, type Subject } from "./confirm-page.server";
import { personPath } from "./paths";
import { ClearLastDay } from "./preview";

export function loader({ params }: Route.LoaderArgs): Promise<Subject> {
  return loadSubject(params.id, "reactivate");
}

export function action({ request, url, params: { id } }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, (form) =>
    confirmChange(personPath(id, url.searchParams), [id], async () => {
      const count = await changeUsers([id], "reactivate", {
        clearLastDay: form.has("clearLastDay"),
      });
      return {
        message: count ? "The account has been reactivated." : "The account was not deactivated.",
      };
    }),
  );
}

export default function Reactivate({ loaderData: subject }: Route.ComponentProps): ReactNode {
  const { user, preview } = subject;
  return (
    <ConfirmPage
      subject={subject}
      title={`Reactivate ${user.name}?`}
      button="Reactivate"
      after={preview && <ClearLastDay previews={[preview]} />}
    >
      <p>
        They keep these roles: <strong>{describeRoles(user.roles)}</strong>. If someone else may
        know their password, secure the account first.
      </p>
      <p>To give this address to someone new, add them as a user instead.</p>
    </ConfirmPage>
  );
}
