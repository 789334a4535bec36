import type { ReactNode } from "react";
import { Link } from "react-router";
import { Checkbox } from "~/forms/choice-fields";
import { describedBy, Field } from "~/forms/fields";
import { OWN_PASSWORD_FIELD } from "~/forms/page-state";
import { PasswordPrompt } from "~/forms/post-form";
import { Submit } from "~/forms/submit";
import { addsSomeone } from "~/staff-list/choices";
import { countPeople } from "~/text";
import { countIn, NewAdmins } from "./outcome";
import { errorAt, type ImportState } from "./state";
import type { ShownOffer } from "./summary.server";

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

export function Decision({
  state,
  ticked,
  hasMail,
}: {
  state: ImportState;
  ticked?: ShownOffer[];
  hasMail: boolean;
}): ReactNode {
  const { summary, mark, invites } = state;
  const canImport =
    summary && summary.offers.length > 0 && summary.counts.error === summary.waiting.role;
  const canInvite = canImport && hasMail && summary.offers.some(addsSomeone);
  const onlyCreates =
    ticked?.length && ticked.every((offer) => addsSomeone(offer) && !offer.closes);
  return (
    <div className="card stack">
      {summary && <NewAdmins summary={summary} ticked={ticked} />}
      {mark && <input type="hidden" name="mark" value={mark} />}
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
            {onlyCreates ? `Import ${countPeople(countIn(ticked))}` : "Import what is ticked"}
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
