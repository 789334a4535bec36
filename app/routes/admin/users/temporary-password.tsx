import type { ReactNode } from "react";
import { describeLifetime } from "~/auth/lifetimes";
import { getUser, setTemporaryPassword } from "~/auth.server";
import type { Answer } from "~/forms/submit.server";
import type { Route } from "./+types/temporary-password";
import { ConfirmPage } from "./confirm-page";
import { loadSubject, type Subject, submitChange } from "./confirm-page.server";

export function loader({ params }: Route.LoaderArgs): Promise<Subject> {
  return loadSubject(params.id, "temporary-password");
}

export function action(args: Route.ActionArgs): Promise<Answer> {
  return submitChange(args, async (id) => {
    const { name, email } = await getUser(id);
    const password = await setTemporaryPassword(id);
    const message = `Tell ${name} to sign in as ${email} with this temporary password, in lower case and with its spaces. It works for ${describeLifetime("temporary-password")}, and will not be shown again.`;
    return { message, password };
  });
}

export default function TemporaryPassword({
  loaderData: subject,
}: Route.ComponentProps): ReactNode {
  const { user } = subject;
  return (
    <ConfirmPage
      subject={subject}
      title={`Give ${user.name} a temporary password?`}
      button="Make a temporary password"
      ownWarning="You will be signed out. To change your password, use your profile."
    >
      <p>
        This is for someone who is with you, and cannot use a mailed link. You are shown four words,
        once, to read out to them. Their old password stops working.
      </p>
      <p>
        They must choose their own password when they sign in. After{" "}
        {describeLifetime("temporary-password")}, the words stop working.
      </p>
    </ConfirmPage>
  );
}
