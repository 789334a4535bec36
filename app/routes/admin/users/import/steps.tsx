import type { ReactNode } from "react";
import { Link } from "react-router";
import { Checkbox } from "~/forms/choice-fields";
import { describedBy, Field } from "~/forms/fields";
import { OWN_PASSWORD_FIELD } from "~/forms/page-state";
import { PasswordPrompt } from "~/forms/post-form";
import { Submit } from "~/forms/submit";
import type { Summary } from "~/staff-list/summary";
import { countPeople } from "~/text";
import { errorAt, type ImportState, mayAdd } from "./state";

export function ChooseFile({ error, maxMb }: { error?: string; maxMb: number }): ReactNode {
  const hint = `A list with names and emails, as it came from your mail, payroll or rota system. Up to 10,000 rows or ${maxMb} MB.`;
  const notes = { id: "file", hint, error };
  return (
    <div className="card stack">
      <Field label="Excel or CSV file" {...notes}>
        <input
          id="file"
          name="file"
          type="file"
          accept=".xlsx,.csv,.tsv,.txt,text/csv"
          {...describedBy(notes)}
        />
      </Field>
      <Submit>Preview</Submit>
    </div>
  );
}

function NewAdmins({ admins, isLive }: Pick<Summary, "admins"> & { isLive: boolean }): ReactNode {
  const { count, names } = isLive ? admins.sure : admins.possible;
  if (count === 0) return null;
  return (
    <p className="notice warning">{`${isLive ? "" : "If ticked, "}${names} will be ${count > 1 ? "admins" : "an admin"}, able to add and remove anyone.`}</p>
  );
}

export function ImportButton({
  state,
  isLive,
  hasMail,
}: {
  state: ImportState;
  isLive: boolean;
  hasMail: boolean;
}): ReactNode {
  const { summary, invites } = state;
  const canImport =
    summary &&
    summary.groups.length + summary.questions.total > 0 &&
    summary.counts.error === summary.lacking.role;
  const canInvite = canImport && hasMail && mayAdd(summary);
  const onlyCreates =
    canImport &&
    isLive &&
    summary.added.count > 0 &&
    summary.closed.count + summary.changed.count === 0;
  return (
    <div className="card stack">
      {summary && <NewAdmins admins={summary.admins} isLive={isLive} />}
      {summary && <input type="hidden" name="mark" value={summary.digest} />}
      <input type="hidden" name="invitesAsked" value={canInvite ? "yes" : ""} />
      {canInvite && (
        <Checkbox
          name="invite"
          label="Mail each new person an invitation"
          defaultChecked={invites}
        />
      )}
      {summary?.closesMany && (
        <div className="notice warning">
          <p>{`This closes ${summary.closesMany} accounts at once. Check that the file is whole, and the right one.`}</p>
          <Checkbox
            key={summary.closesMany}
            id="allowMany"
            name="allowMany"
            value={summary.closesMany}
            label={`Yes, close ${summary.closesMany} accounts`}
            defaultChecked={state.allowsMany}
          />
        </div>
      )}
      <PasswordPrompt problem={errorAt(state, OWN_PASSWORD_FIELD)} />
      <div className="actions">
        {canImport && (
          <Submit name="intent" value="import">
            {onlyCreates ? `Import ${countPeople(summary.added.count)}` : "Import what is ticked"}
          </Submit>
        )}
        <Submit tone={canImport ? "plain" : "primary"}>Update the preview</Submit>
        <Link to="/admin/users/import" className="button plain">
          Start again
        </Link>
      </div>
    </div>
  );
}
