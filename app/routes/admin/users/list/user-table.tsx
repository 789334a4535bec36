import { type ReactNode, useState } from "react";
import { Form, useSearchParams } from "react-router";
import { BULK_CHOICES } from "~/auth/bulk-changes";
import { QuickLink } from "~/components/quick-link";
import { Checkbox, SelectField } from "~/forms/choice-fields";
import { personPath } from "../paths";
import { StatusBadge } from "../status-badge";
import type { UserRowView } from "./user-table.server";

const boxesIn = (form: HTMLFormElement | null) => [
  ...(form?.querySelectorAll<HTMLInputElement>("[name=user]") ?? []),
];

function Row({
  user,
  isTicked,
  to,
}: {
  user: UserRowView;
  isTicked: boolean;
  to: string;
}): ReactNode {
  const { id, name, email, roles, status, isEndingSoon, until, lastSignIn } = user;
  return (
    <tr>
      <td>
        <label>
          <input
            type="checkbox"
            name="user"
            value={id}
            aria-label={`Select ${name}`}
            defaultChecked={isTicked}
          />
        </label>
      </td>
      <th scope="row">
        <QuickLink to={to}>{name}</QuickLink>
        <small>{email}</small>
      </th>
      <td>{roles}</td>
      <td>
        <StatusBadge status={status} isShutOut={user.isShutOut} />{" "}
        {isEndingSoon && <StatusBadge status="ending_soon" />}
        {until && <small>{until}</small>}
      </td>
      <td>{lastSignIn}</td>
    </tr>
  );
}

/** The list, as a form that takes the ticked people, and its own filters, to the bulk confirm page. */
export function UserTable({ users, query }: { users: UserRowView[]; query: string }): ReactNode {
  const [params] = useSearchParams();
  const [ticked, list] = [params.getAll("user"), new URLSearchParams({ list: query })];
  // The boxes hold the selection, as some may have been ticked before scripts arrived.
  const [count, setCount] = useState<number>();
  const recount = (form: HTMLFormElement | null) => {
    if (form) setCount(boxesIn(form).filter((box) => box.checked).length);
  };
  return (
    <Form
      ref={recount}
      action="/admin/users/bulk"
      className="card flush"
      autoComplete="off"
      onChange={({ currentTarget }) => recount(currentTarget)}
    >
      {query && <input type="hidden" name="list" value={query} />}
      <table className="users">
        <thead>
          <tr>
            <td />
            <th scope="col">Name</th>
            <th scope="col">Roles</th>
            <th scope="col">Status</th>
            <th scope="col">Last sign-in</th>
          </tr>
        </thead>
        <tbody>
          {users.map((user) => (
            <Row
              key={user.id}
              to={personPath(user.id, list)}
              user={user}
              isTicked={ticked.includes(user.id)}
            />
          ))}
        </tbody>
      </table>
      <div className="bulk-bar">
        <div className="selection">
          {count !== undefined && (
            <Checkbox
              label="Select everyone on this page"
              checked={count === users.length}
              onChange={({ currentTarget: { form, checked } }) => {
                for (const box of boxesIn(form)) box.checked = checked;
              }}
            />
          )}
          {/* Without scripts, the stylesheet counts. */}
          <strong aria-live="polite">{count === undefined ? null : `${count} selected`}</strong>
        </div>
        <SelectField
          name="change"
          label="With the selected people"
          options={{ "": "Choose a change", ...BULK_CHOICES }}
          defaultValue={params.get("change") ?? ""}
        />
        <button type="submit" className="button plain">
          Review
        </button>
        <p className="hint">Ticks are for this page only. A search or another page drops them.</p>
      </div>
    </Form>
  );
}
