import type { ReactNode } from "react";
import { deactivateUser, getUser, requireUser } from "~/auth.server";
import { Page } from "~/components/page";
import { ConfirmForm } from "~/forms/confirm-form";
import { type Answer, submitButton } from "~/forms/submit.server";
import type { Route } from "./+types/deactivate";
import { confirmChange } from "./after-change.server";

export async function loader({
  params,
}: Route.LoaderArgs): Promise<{ name: string; email: string; isSelf: boolean }> {
  const { id, name, email } = await getUser(params.id);
  return { name, email, isSelf: id === (await requireUser()).id };
}

export function action({ request, params: { id } }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, async () => {
    await deactivateUser(id);
    return confirmChange(`/admin/users/${id}`, "The account has been deactivated.");
  });
}

export default function Deactivate({
  loaderData: { name, email, isSelf },
  params,
}: Route.ComponentProps): ReactNode {
  return (
    <Page title={`Deactivate ${name}?`} lead={email}>
      <ConfirmForm button="Deactivate" isDestructive cancelTo={`/admin/users/${params.id}`}>
        {isSelf && (
          <p className="notice warning">
            This is your own account. Only another admin could let you back in.
          </p>
        )}
        <p>
          They are signed out everywhere at once, and any links mailed to them stop working. Nothing
          is deleted, and they can be reactivated later.
        </p>
      </ConfirmForm>
    </Page>
  );
}
