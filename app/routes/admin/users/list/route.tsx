import type { ReactNode } from "react";
import { Link, useSearchParams } from "react-router";
import { ROLE_LABELS } from "~/auth/roles";
import type { UserPage } from "~/auth.server";
import { getUserPage } from "~/auth.server";
import { Page } from "~/components/page";
import { Checkbox, Field, SelectField } from "~/forms/fields";
import { FilterForm } from "~/forms/filter-form";
import { withParams } from "~/forms/query";
import { readQuery } from "~/forms/query.server";
import { countOf } from "~/text";
import { listQuery } from "../query";
import type { Route } from "./+types/route";
import { UserTable } from "./user-table";
import type { UserRowView } from "./user-table.server";
import { userRowView } from "./user-table.server";

interface List {
  users: UserRowView[];
  extent: string;
  page: number;
  hasNext: boolean;
}

function describeExtent({ users, offset, hasNext, total }: UserPage): string {
  if (users.length === 0 || (offset === 0 && !hasNext))
    return countOf(users.length, "person", "people");
  const all = total?.toLocaleString("en") ?? "more than 10,000";
  return `People ${offset + 1} to ${offset + users.length} of ${all}`;
}

export async function loader({ url }: Route.LoaderArgs): Promise<List> {
  const { sort, page, ...filters } = readQuery(url, listQuery);
  const found = await getUserPage(filters, sort, page);
  return {
    users: found.users.map(userRowView),
    extent: describeExtent(found),
    page,
    hasNext: found.hasNext,
  };
}

export default function Users({
  loaderData: { users, extent, page, hasNext },
}: Route.ComponentProps): ReactNode {
  const [params] = useSearchParams();
  const current = (name: string) => ({ name, defaultValue: params.get(name) ?? "" });
  const actions = (
    <>
      <Link to="/admin/users/new" className="button primary">
        Add a user
      </Link>
      <Link to="/admin/users/import" className="button plain">
        Import
      </Link>
      <a
        href={`/admin/users/export.csv${withParams(params, { page: undefined })}`}
        className="button plain"
      >
        Export
      </a>
    </>
  );
  return (
    <Page
      title="Users"
      lead={<span aria-live="polite">{extent}</span>}
      width="wide"
      actions={actions}
    >
      <FilterForm label="Filter users">
        <Field id="search" label="Search by name or email">
          <input
            id="search"
            type="search"
            maxLength={254}
            autoComplete="off"
            {...current("search")}
          />
        </Field>
        <SelectField
          label="Role"
          options={{ "": "Any role", ...ROLE_LABELS }}
          {...current("role")}
        />
        <SelectField
          label="Status"
          options={{ "": "Any status", true: "Not deactivated", false: "Deactivated" }}
          {...current("isActive")}
        />
        <SelectField
          label="Sort by"
          options={{ name: "Name", lastSignIn: "Last sign-in" }}
          {...current("sort")}
        />
        <Checkbox
          name="notSeen"
          value="true"
          label="Not seen in 90 days"
          defaultChecked={params.get("notSeen") === "true"}
        />
      </FilterForm>

      {users.length > 0 ? (
        <UserTable users={users} />
      ) : (
        <p className="card empty">
          Nobody matches. <Link to="/admin/users">Show everyone</Link>
        </p>
      )}

      <div className="pager">
        {(page > 1 || hasNext) && (
          <nav aria-label="Pages" className="actions">
            {page > 1 && (
              <Link to={withParams(params, { page: page - 1 })} rel="prev" className="button plain">
                Previous
              </Link>
            )}
            <span className="hint">Page {page}</span>
            {hasNext && (
              <Link to={withParams(params, { page: page + 1 })} rel="next" className="button plain">
                Next
              </Link>
            )}
          </nav>
        )}
        <Link to="/admin/users/sign-out-everyone" className="text-link">
          End everyone's sessions
        </Link>
      </div>
    </Page>
  );
}
