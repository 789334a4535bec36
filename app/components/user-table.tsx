import { type ChangeEvent, type ReactNode, useMemo } from "react";
import { Form } from "react-router";
import { BULK_CHANGES } from "~/auth/users/bulk-changes";
import { SelectField } from "~/forms/fields";
import { type Html, html } from "~/platform/html";
import { BADGES } from "./status-badge";
import { useHydrated } from "./use-hydrated";
import type { UserRowView } from "./views.server";

function selectAll({ currentTarget: { form, checked } }: ChangeEvent<HTMLInputElement>): void {
  for (const box of form?.querySelectorAll<HTMLInputElement>("[name=user]") ?? []) {
    box.checked = checked;
  }
}

/** Markup and not JSX, which for fifty rows costs a quarter of the page's time. `html` escapes. */
function row({ id, name, email, roles, status, until, lastSignIn }: UserRowView): Html {
  const [label, tone] = BADGES[status];
  return html`<tr>
<td><label><input type="checkbox" name="user" value="${id}" aria-label="Select ${name}"></label></td>
<th scope="row"><a href="/admin/users/${id}">${name}</a><small>${email}</small></th>
<td>${roles}</td>
<td><span class="badge ${tone}">${label}</span>${until && html`<small>${until}</small>`}</td>
<td>${lastSignIn}</td>
</tr>`;
}

/** The list, as a form that takes the ticked people to the bulk confirm page. */
export function UserTable({ usersJson }: { usersJson: string }): ReactNode {
  // Setting the markup again would clear the ticks, so it is set only when it has changed.
  const rows = useMemo(
    () => ({ __html: html`${JSON.parse(usersJson).map(row)}`.markup }),
    [usersJson],
  );
  return (
    <Form action="/admin/users/bulk" className="card flush">
      <table className="users">
        <thead>
          <tr>
            <td>
              {useHydrated() && (
                <label>
                  <input
                    key={usersJson}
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
        <tbody dangerouslySetInnerHTML={rows} />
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
