import { type ReactNode, useState } from "react";
import { Form, useSearchParams } from "react-router";
import { BULK_CHOICES } from "~/auth/bulk-changes";
import { QuickLink } from "~/components/quick-link";
import { type Column, Table } from "~/components/table";
import { Checkbox, SelectField } from "~/forms/choice-fields";
import { personPath } from "../paths";
import { StatusBadge } from "../status-badge";
import type { UserRowView } from "./user-table.server";

const boxesIn = (form: HTMLFormElement | null) => [
  ...(form?.querySelectorAll<HTMLInputElement>("[name=user]") ?? []),
];

function columnsFor(ticked: string[], list: URLSearchParams): Column<UserRowView>[] {
  return [
    {
      heading: "",
      cell: ({ id, name }) => (
        <label>
          <input
            type="checkbox"
            name="user"
            value={id}
            aria-label={`Select ${name}`}
            defaultChecked={ticked.includes(id)}
          />
        </label>
      ),
    },
    {
      heading: "Name",
      cell: ({ id, name, email }) => (
        <>
          <QuickLink to={personPath(id, list)}>{name}</QuickLink>
          <small>{email}</small>
        </>
      ),
    },
    { heading: "Roles", cell: ({ roles }) => roles },
    {
      heading: "Status",
      cell: ({ status, isShutOut, isEndingSoon, until }) => (
        <>
          <StatusBadge status={status} isShutOut={isShutOut} />{" "}
          {isEndingSoon && <StatusBadge status="ending_soon" />}
          {until && <small>{until}</small>}
        </>
      ),
    },
    { heading: "Last sign-in", cell: ({ lastSignIn }) => lastSignIn },
  ];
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
      <Table className="users" columns={columnsFor(ticked, list)} rows={users} />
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
