import type { ReactNode } from "react";
import { data, Link, useSearchParams } from "react-router";
import { getUserPage, type UserPage } from "~/auth.server";
import { Page } from "~/components/page";
import { Pagination } from "~/components/pagination";
import { parseQuery, type QueryErrors, withParams } from "~/forms/query";
import { countPeople } from "~/text";
import { listQuery } from "../query";
import type { Route } from "./+types/route";
import { Filters } from "./filters";
import { UserTable } from "./user-table";
import { type UserRowView, userRowView } from "./user-table.server";

interface List {
  users: UserRowView[];
  extent: string;
  page: number;
  hasNext: boolean;
  errors?: QueryErrors;
}

function describeExtent({ users, offset, hasNext, total }: UserPage): string {
  if (users.length === 0 || (offset === 0 && !hasNext)) return countPeople(users.length);
  const all = total?.toLocaleString("en") ?? "more than 10,000";
  return `People ${offset + 1} to ${offset + users.length} of ${all}`;
}

export async function loader({ url }: Route.LoaderArgs): Promise<ReturnType<typeof data<List>>> {
  const { values, errors } = parseQuery(url, listQuery);
  if (!values) return data({ users: [], extent: "", page: 1, hasNext: false, errors }, 400);
  const { sort, page: asked, ...filters } = values;
  const wanted = await getUserPage(filters, sort, asked);
  // The page that was asked for may have emptied since.
  const page = wanted.lastPage ?? asked;
  const found = page === asked ? wanted : await getUserPage(filters, sort, page);
  const users = found.users.map(userRowView);
  return data({ users, extent: describeExtent(found), page, hasNext: found.hasNext });
}

export default function Users({
  loaderData: { users, extent, page, hasNext, errors },
}: Route.ComponentProps): ReactNode {
  const [params] = useSearchParams();
  // Every row's link repeats these, so nothing else in the address is passed on.
  const filters = new URLSearchParams(
    Object.keys(listQuery.shape).map((name) => [name, params.getAll(name).at(-1) ?? ""]),
  );
  const queryFor = (number: number | undefined) => withParams(filters, { page: number });
  // On a small screen they go below the list, so that people come first.
  const files = (screens: string) => (
    <>
      <Link to="/admin/users/import" className={`button plain ${screens}`}>
        Import
      </Link>
      <a
        href={`/admin/users/export.csv${queryFor(undefined)}`}
        className={`button plain ${screens}`}
      >
        Export
      </a>
    </>
  );
  const actions = (
    <>
      <Link to="/admin/users/new" className="button primary">
        Add a user
      </Link>
      {files("wide-only")}
    </>
  );

  return (
    <Page
      title="Users"
      lead={<span aria-live="polite">{extent}</span>}
      width="wide"
      actions={actions}
    >
      <Filters errors={errors} />
      {users.length > 0 ? (
        <UserTable users={users} query={queryFor(page > 1 ? page : undefined).slice(1)} />
      ) : (
        <p className="card empty">
          {errors ? "Correct the filter to see who matches." : "Nobody matches."}{" "}
          <Link to="/admin/users">Show everyone</Link>
        </p>
      )}
      <div className="pager">
        <Pagination page={page} hasNext={hasNext} drop={["user", "change"]} />
        <div className="actions">
          {files("narrow-only")}
          <Link to="/admin/users/sign-out-everyone" className="button plain">
            End everyone's sessions
          </Link>
        </div>
      </div>
    </Page>
  );
}
