import type { ReactNode } from "react";
import { Link } from "react-router";
import { BULK_CHANGES, type BulkChange, isBulkChange } from "~/auth/bulk-changes";
import { describeRoles } from "~/auth/roles";
import { changeUsers, listUsers, requireUser } from "~/auth.server";
import { Page } from "~/components/page";
import { ConfirmForm } from "~/forms/confirm-form";
import { SelectField } from "~/forms/fields";
import { type Answer, submitButton } from "~/forms/submit.server";
import { countOf } from "~/text";
import type { Route } from "./+types/bulk";
import { confirmChange } from "./after-change.server";

interface Selection {
  change?: BulkChange;
  people: { id: string; name: string; detail: string }[];
  includesSelf: boolean;
}

const BACK = { to: "/admin/users", label: "Users" };

export async function loader({ url }: Route.LoaderArgs): Promise<Selection> {
  const ids = url.searchParams.getAll("user");
  const change = url.searchParams.get("change");
  const users = await listUsers({ ids });
  return {
    change: isBulkChange(change) ? change : undefined,
    people: users.map(({ id, name, email, roles }) => ({
      id,
      name,
      detail: `${email} · ${describeRoles(roles)}`,
    })),
    includesSelf: ids.includes((await requireUser()).id),
  };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, async (form) => {
    const changed = await changeUsers(
      form.getAll("user").map(String),
      form.get("change") as BulkChange,
    );
    return confirmChange("/admin/users", `Done: ${countOf(changed, "person", "people")} changed.`);
  });
}

export default function Bulk({
  loaderData: { change, people, includesSelf },
}: Route.ComponentProps): ReactNode {
  if (people.length === 0) {
    return (
      <Page title="Nobody is selected">
        <p className="card">
          <Link to={BACK.to}>Go back to the list</Link> and tick the people you want to change.
        </p>
      </Page>
    );
  }

  const count = countOf(people.length, "person", "people");
  const selected = people.map(({ id }) => <input key={id} type="hidden" name="user" value={id} />);
  if (!change) {
    return (
      <Page title="Choose a change" lead={`${count} selected`} back={BACK}>
        <form className="card stack">
          {selected}
          <SelectField name="change" label="With the selected people" options={BULK_CHANGES} />
          <button type="submit" className="button primary">
            Review
          </button>
        </form>
      </Page>
    );
  }

  const isDestructive = change === "deactivate" || change.startsWith("remove");
  return (
    <Page
      title={`${BULK_CHANGES[change]}: ${count}`}
      lead="Either everyone here is changed, or nobody is."
      back={BACK}
    >
      <ConfirmForm button={BULK_CHANGES[change]} isDestructive={isDestructive} cancelTo={BACK.to}>
        {includesSelf && isDestructive && (
          <p className="notice warning">This includes your own account.</p>
        )}
        <input type="hidden" name="change" value={change} />
        {selected}
        <ul className="rows">
          {people.map(({ id, name, detail }) => (
            <li key={id}>
              <div>
                <strong>{name}</strong>
                <p className="hint">{detail}</p>
              </div>
            </li>
          ))}
        </ul>
      </ConfirmForm>
    </Page>
  );
}
