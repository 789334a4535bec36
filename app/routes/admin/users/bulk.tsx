import type { ReactNode } from "react";
import { Link } from "react-router";
import { z } from "zod";
import { BULK_CHOICES, type BulkChange, type BulkChoice } from "~/auth/bulk-changes";
import { describeRoles } from "~/auth/roles";
import { shownEmail } from "~/auth/shown-email";
import {
  type ChangePreview,
  changeUsers,
  listUsers,
  previewChange,
  requireUser,
} from "~/auth.server";
import { Page } from "~/components/page";
import { SelectField } from "~/forms/choice-fields";
import { ConfirmForm } from "~/forms/confirm-form";
import { readQuery } from "~/forms/query";
import { type Answer, submitButton } from "~/forms/submit.server";
import { countPeople } from "~/text";
import type { Route } from "./+types/bulk";
import { confirmChange } from "./after-change.server";
import { inviteAll } from "./links/links.server";
import { listPath } from "./paths";
import { ClearLastDay, Points } from "./preview";

interface Selection {
  change?: BulkChoice;
  /** The filters of the list that this came from. */
  list: string;
  ids: string[];
  previews: ChangePreview[];
  selfId: string;
}

const query = z.object({
  user: z.array(z.string()),
  change: z
    .enum(Object.keys(BULK_CHOICES) as BulkChoice[])
    .optional()
    .catch(undefined),
  list: z.string().default(""),
});

export async function loader({ url }: Route.LoaderArgs): Promise<Selection> {
  const { user, change, list } = readQuery(url, query);
  const previews = change && user.length > 0 ? await previewChange(user, change) : [];
  const people = change ? previews.map(({ user }) => user) : await listUsers({ ids: user });
  const ids = people.map(({ id }) => id);
  return { change, list, ids, previews, selfId: (await requireUser()).id };
}

/** A refusal means that someone has changed since the review, which is then worked out again. */
export const shouldRevalidate = (): boolean => true;

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, async (form) => {
    const [ids, change] = [form.getAll("user").map(String), form.get("change")];
    const list = listPath(String(form.get("list") ?? ""));
    if (change === "invite") return inviteAll(ids, list);
    const options = { clearLastDay: form.has("clearLastDay") };
    return confirmChange(list, change === "reactivate" ? ids : [], async () => {
      const changed = await changeUsers(ids, change as BulkChange, options);
      return { message: `Done: ${countPeople(changed)} changed.` };
    });
  });
}

function People({ title, previews }: { title: string; previews: ChangePreview[] }): ReactNode {
  if (previews.length === 0) return null;
  return (
    <section className="stack">
      <h2>{`${title}: ${countPeople(previews.length)}`}</h2>
      <ul className="rows">
        {previews.map((preview) => (
          <li key={preview.user.id}>
            <div>
              <strong>{preview.user.name}</strong>
              <p className="hint">{`${shownEmail(preview.user.email)} · ${describeRoles(preview.user.roles)}`}</p>
              {preview.refusal ? (
                <p className="trouble">{preview.refusal}.</p>
              ) : (
                <Points preview={preview} />
              )}
            </div>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Selected({ ids, list }: Pick<Selection, "ids" | "list">): ReactNode {
  return (
    <>
      <input type="hidden" name="list" value={list} />
      {ids.map((id) => (
        <input key={id} type="hidden" name="user" value={id} />
      ))}
    </>
  );
}

export default function Bulk({
  loaderData: { change, list, ids, previews, selfId },
}: Route.ComponentProps): ReactNode {
  const back = { to: listPath(list, ids, change), label: "Users" };
  if (ids.length === 0) {
    return (
      <Page title="Nobody is selected">
        <p className="card">
          <Link to={back.to}>Go back to the list</Link> and tick the people you want to change.
        </p>
      </Page>
    );
  }

  const count = countPeople(ids.length);
  if (!change) {
    return (
      <Page title="Choose a change" lead={`${count} selected`} back={back}>
        <form className="card stack" autoComplete="off">
          <Selected ids={ids} list={list} />
          <SelectField name="change" label="With the selected people" options={BULK_CHOICES} />
          <button type="submit" className="button primary">
            Review
          </button>
        </form>
      </Page>
    );
  }

  const isDestructive = change === "deactivate" || change.startsWith("remove");
  const possible = previews.filter(({ refusal }) => !refusal);
  const sent = possible
    .filter((each) => each.isChanged || (change === "reactivate" && each.isPastLastDay))
    .map(({ user }) => user.id);
  const groups = (
    <>
      <People title="Will change" previews={possible.filter((each) => each.isChanged)} />
      <People title="Already so" previews={possible.filter((each) => !each.isChanged)} />
      <People
        title="Cannot be changed, and left out"
        previews={previews.filter((each) => each.refusal)}
      />
    </>
  );
  return (
    <Page
      title={`${BULK_CHOICES[change]}: ${count}`}
      lead={sent.length > 0 ? "Nothing is saved yet." : "This would change nobody."}
      back={back}
    >
      {sent.length === 0 ? (
        <div className="card stack">{groups}</div>
      ) : (
        <ConfirmForm button={BULK_CHOICES[change]} isDestructive={isDestructive} cancelTo={back.to}>
          {isDestructive && sent.includes(selfId) && (
            <p className="notice warning">This includes your own account.</p>
          )}
          <input type="hidden" name="change" value={change} />
          <Selected ids={sent} list={list} />
          {groups}
          {change === "reactivate" && <ClearLastDay previews={possible} />}
        </ConfirmForm>
      )}
    </Page>
  );
}
