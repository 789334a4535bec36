import type { ReactNode } from "react";
import { Link } from "react-router";
import { eraseUser } from "~/auth.server";
import { type Answer, submitButton } from "~/forms/submit.server";
import type { Route } from "./+types/erase";
import { confirmChange } from "./after-change.server";
import { ConfirmPage } from "./confirm-page";
import { loadSubject, type Subject } from "./confirm-page.server";
import { listPath } from "./paths";

export function loader({ params }: Route.LoaderArgs): Promise<Subject> {
  return loadSubject(params.id);
}

export function action({ request, url, params: { id } }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, () =>
    confirmChange(listPath(url.searchParams.get("list")), [], async () => {
      await eraseUser(id);
      return { message: "Their details have been erased." };
    }),
  );
}

export default function Erase({ loaderData: subject }: Route.ComponentProps): ReactNode {
  const { user } = subject;
  return (
    <ConfirmPage
      subject={subject}
      title={`Erase ${user.name}?`}
      button="Erase for good"
      isDestructive
    >
      {subject.hasAccess && (
        <p className="notice info">
          They still have access.{" "}
          <Link to={`/admin/users/${user.id}/deactivate`}>Deactivate them</Link> first.
        </p>
      )}
      <p className="notice warning">
        <strong>This cannot be undone.</strong>
      </p>
      <h2>What goes</h2>
      <p>
        Their name, emails, phone numbers, network addresses and devices, past and present. They
        leave the list of users and its exports. The audit trail still says what happened and when,
        and calls them “Erased person”.
      </p>
      <h2>What this does not reach</h2>
      <ul className="points">
        <li>Backups, until the older ones are deleted.</li>
        <li>
          The server's logs, files that were exported, and mail that was already sent or saved.
        </li>
        <li>Anything that other modules stored about them themselves.</li>
      </ul>
    </ConfirmPage>
  );
}
