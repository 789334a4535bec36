import type { ReactNode } from "react";
import { Link } from "react-router";
import { eraseUser, findNameInModules } from "~/auth.server";
import type { EntryView } from "~/components/history";
import { Checkbox } from "~/forms/choice-fields";
import { type Answer, submitButton } from "~/forms/submit.server";
import { countOf } from "~/text";
import { entryView } from "../entry-view.server";
import type { Route } from "./+types/erase";
import { confirmChange } from "./after-change.server";
import { ConfirmPage } from "./confirm-page";
import { loadSubject, type Subject } from "./confirm-page.server";
import { listPath } from "./paths";

const MAX_LISTED = 100;

interface Mentions {
  rows: EntryView[];
  total: number;
}

export async function loader({
  params,
}: Route.LoaderArgs): Promise<Subject & { mentions: Mentions }> {
  const [subject, rows] = [await loadSubject(params.id), await findNameInModules(params.id)];
  return {
    ...subject,
    mentions: { rows: rows.slice(0, MAX_LISTED).map(entryView), total: rows.length },
  };
}

export function action({ request, url, params: { id } }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, (form) =>
    confirmChange(listPath(url.searchParams.get("list")), [], async () => {
      const kept = form.getAll("keepNameIn");
      await eraseUser(id, { keepNameIn: kept.includes("all") ? "all" : kept.map(Number) });
      return { message: "Their details have been erased." };
    }),
  );
}

/** Nobody but the admin can tell whether a name in a module's row is this person's or a namesake's. */
function NameInModules({ rows, total }: Mentions): ReactNode {
  if (total === 0) return null;
  return (
    <fieldset className="field">
      <legend>{`Their name is in ${countOf(total, "audit row")} of other modules`}</legend>
      <p className="hint">
        It becomes “(erased)” there too. Tick any row that is about someone else with the same name,
        such as a buyer, to leave it.
      </p>
      {total > 1 && <Checkbox name="keepNameIn" value="all" label={`Leave all ${total}`} />}
      {rows.map(({ id, sentence, changes, when }) => (
        <Checkbox
          key={id}
          name="keepNameIn"
          value={id}
          label={[sentence, ...changes, when].join(" · ")}
        />
      ))}
      {total > rows.length && (
        <p className="hint">{`Only the newest ${rows.length} are listed.`}</p>
      )}
    </fieldset>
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
      <NameInModules {...subject.mentions} />
      <h2>What this does not reach</h2>
      <ul className="points">
        <li>Backups, until the older ones are deleted.</li>
        <li>The server's logs, files that were exported, and mail that was already sent.</li>
        <li>
          Anything that other modules stored about them, unless they were built to remove it now.
        </li>
      </ul>
    </ConfirmPage>
  );
}
