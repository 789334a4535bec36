import type { ChangeEvent, ReactNode } from "react";
import { Form } from "react-router";
import { BULK_CHANGES } from "~/auth/users/bulk-changes";
import { SelectField } from "~/forms/fields";
import { StatusBadge } from "./status-badge";
import { useHydrated } from "./use-hydrated";
import type { UserRowView } from "./views.server";

function selectAll({ currentTarget: { form, checked } }: ChangeEvent<HTMLInputElement>): void {
  for (const box of form?.querySelectorAll<HTMLInputElement>("[name=user]") ?? [])
    box.checked = checked;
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
        {/* Not a Link: fifty of those are a large part of the time it takes to render the page. */}
        <a href={`/admin/users/${id}`}>{name}</a>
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
