import type { ReactNode } from "react";
import { Link, useSearchParams } from "react-router";
import { ROLE_LABELS } from "~/auth/roles";
import { countOf } from "~/auth/text";
import { getUserPage } from "~/auth.server";
import { Page } from "~/components/page";
import { UserTable } from "~/components/user-table";
import { userRowView } from "~/components/views.server";
import { Checkbox, Field, SelectField } from "~/forms/fields";
import { FilterForm } from "~/forms/filter-form";
import { readQuery, withParams } from "~/forms/query";
import type { Route } from "./+types/index";
import { listQuery } from "./query";

interface List {
  /** One string, which React Router serialises far faster than three hundred. */
  usersJson?: string;
  total: string;
  page: number;
  hasNext: boolean;
}

export async function loader({ url }: Route.LoaderArgs): Promise<List> {
  const { sort, page, ...filters } = readQuery(url, listQuery);
  const { users, offset, hasNext } = await getUserPage(filters, sort, page);
  const last = offset + users.length;
  const isPaged = users.length > 0 && (hasNext || offset > 0);
  const total = isPaged
    ? `People ${offset + 1} to ${last}${hasNext ? "" : ` of ${last}`}`
    : countOf(users.length, "person", "people");
  const usersJson = users.length > 0 ? JSON.stringify(users.map(userRowView)) : undefined;
  return { usersJson, total, page, hasNext };
}

export default function Users({
  loaderData: { usersJson, total, page, hasNext },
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
      lead={<span aria-live="polite">{total}</span>}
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

      {usersJson ? (
        <UserTable usersJson={usersJson} />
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
