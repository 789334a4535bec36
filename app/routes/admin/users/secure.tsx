import type { ReactNode } from "react";
import { secureUser } from "~/auth.server";
import type { Answer } from "~/forms/submit.server";
import type { Route } from "./+types/secure";
import { ConfirmPage } from "./confirm-page";
import { loadSubject, type Subject, submitChange } from "./confirm-page.server";

export function loader({ params }: Route.LoaderArgs): Promise<Subject> {
  return loadSubject(params.id, "secure");
}

export function action(args: Route.ActionArgs): Promise<Answer> {
  return submitChange(args, async (id) => {
    await secureUser(id);
    return {
      message:
        "The account has been secured. Nobody can sign in to it until an admin lets its owner back in.",
    };
  });
}

export default function Secure({ loaderData: subject }: Route.ComponentProps): ReactNode {
  const { user } = subject;
  return (
    <ConfirmPage
      subject={subject}
      title={`Secure ${user.name}'s account?`}
      button="Secure this account"
      isDestructive
      after={
        <>
          <h2>What to do next</h2>
          <p>
            Give them a temporary password in person. Send a reset link only once you know that
            nobody else can read their mail.
          </p>
        </>
      }
      ownWarning="Only another admin could let you back in."
    >
      <p>
        This is for a lost phone, or a password that someone else knows. Their password stops
        working for good, and Forgot password sends them nothing, since a lost phone may open their
        mail.
      </p>
    </ConfirmPage>
  );
}
