import type { ReactNode } from "react";
import { describeRoles } from "~/auth/roles";
import { changeUsers } from "~/auth.server";
import type { Answer } from "~/forms/submit.server";
import type { Route } from "./+types/reactivate";
import { ConfirmPage } from "./confirm-page";
import { loadSubject, type Subject, submitChange } from "./confirm-page.server";
import { ClearLastDay } from "./preview";

export function loader({ params }: Route.LoaderArgs): Promise<Subject> {
  return loadSubject(params.id, "reactivate");
}

async function reactivate(id: string, form: FormData): Promise<{ message: string }> {
  const count = await changeUsers([id], "reactivate", { clearLastDay: form.has("clearLastDay") });
  const outcome = count ? "has been reactivated" : "was not deactivated";
  return { message: `The account ${outcome}.` };
}

export function action(args: Route.ActionArgs): Promise<Answer> {
  return submitChange(args, reactivate, { saysWayIn: true });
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
