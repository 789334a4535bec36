import type { ChangeEvent, ReactNode } from "react";
import { Form, Link } from "react-router";
import { BULK_CHANGES } from "~/auth/bulk-changes";
import { SelectField } from "~/forms/fields";
import { useHydrated } from "~/forms/use-hydrated";
import { StatusBadge } from "../status-badge";
import type { UserRowView } from "./user-table.server";

function selectAll({ currentTarget: { form, checked } }: ChangeEvent<HTMLInputElement>): void {
  for (const box of form?.querySelectorAll<HTMLInputElement>("[name=user]") ?? []) {
    box.checked = checked;
  }
}

function Row({ id, name, email, roles, status, until, lastSignIn }: UserRowView): ReactNode {
  return (
    <tr>
      <td>
        <label>
          <input type="checkbox" name="user" value={id} aria-label={`Select ${name}`} />
        </label>
      </td>
      <th scope="row">
        <Link to={`/admin/users/${id}`}>{name}</Link>
        <small>{email}</small>
      </th>
      <td>{roles}</td>
      <td>
        <StatusBadge status={status} />
        {until && <small>{until}</small>}
      </td>
      <td>{lastSignIn}</td>
    </tr>
  );
}

/** The list, as a form that takes the ticked people to the bulk confirm page. */
export function UserTable({ users }: { users: UserRowView[] }): ReactNode {
  return (
    <Form action="/admin/users/bulk" className="card flush">
      <table className="users">
        <thead>
          <tr>
            <td>
              {useHydrated() && (
                <label>
                  <input
                    key={users.map(({ id }) => id).join()}
                    type="checkbox"
                    aria-label="Select everyone on this page"
                    onChange={selectAll}
                  />
                </label>
              )}
            </td>
            <th scope="col">Name</th>
            <th scope="col">Roles</th>
            <th scope="col">Status</th>
            <th scope="col">Last sign-in</th>
          </tr>
        </thead>
        <tbody>
          {users.map((user) => (
            <Row key={user.id} {...user} />
          ))}
        </tbody>
      </table>
      <div className="bulk-bar">
        <SelectField
          name="change"
          label="With the selected people"
          options={{ "": "Choose a change", ...BULK_CHANGES }}
        />
        <button type="submit" className="button plain">
          Review
        </button>
      </div>
    </Form>
  );
}
