import type { ReactNode } from "react";
import { Link } from "react-router";
import { ROLE_LABELS, USER_ROLES, type UserRole } from "~/auth/roles";
import { countUsersByRole } from "~/auth.server";
import { useFrame } from "~/components/frame";
import { Page } from "~/components/page";
import { formatInstant } from "~/platform/time";
import { countPeople } from "~/text";
import type { Route } from "./+types/route";
import { type AccessRow, type AccessTable, accessTable } from "./table.server";

export async function loader(): Promise<
  AccessTable & { counts: Record<UserRole, number>; asOf: string }
> {
  return { ...accessTable(), counts: await countUsersByRole(), asOf: formatInstant(new Date()) };
}

function Row({ label, patterns, rights, hasJointRights, inheritsFrom }: AccessRow): ReactNode {
  return (
    <tr data-routes={patterns.join(" ")}>
      <th scope="row">
        {label}
        <small>
          {patterns[0]}
          {patterns.length > 1 && `, and ${patterns.length - 1} below it`}
        </small>
        {inheritsFrom && <small>{`Its access comes from ${inheritsFrom}`}</small>}
        {hasJointRights && (
          <small>Someone with two or more roles may be able to do more here.</small>
        )}
      </th>
      {rights ? (
        USER_ROLES.map((role) => (
          <td
            key={role}
            data-role={ROLE_LABELS[role]}
            className={rights[role] ? undefined : "none"}
          >
            {rights[role] ? (
              <span className={`badge ${rights[role] === "view" ? "info" : "success"}`}>
                {rights[role]}
              </span>
            ) : (
              "no"
            )}
          </td>
        ))
      ) : (
        <td colSpan={USER_ROLES.length}>
          Cannot tell. It needs a sign-in, and only its own code says which roles
        </td>
      )}
    </tr>
  );
}

function Addresses({
  title,
  lead,
  patterns,
}: {
  title: string;
  lead: string;
  patterns: string[];
}): ReactNode {
  return (
    patterns.length > 0 && (
      <section className="card stack">
        <h2>{title}</h2>
        <p className="hint">{lead}</p>
        <ul className="addresses">
          {patterns.map((pattern) => (
            <li key={pattern}>{pattern}</li>
          ))}
        </ul>
      </section>
    )
  );
}

export default function Access({
  loaderData: { counts, rows, publicPages, webhooks, asOf },
}: Route.ComponentProps): ReactNode {
  const { appName } = useFrame().viewer ?? {};
  return (
    <Page title="Access" lead="Which role can open which page." width="wide">
      <p className="print-only">{`${appName}, as of ${asOf}`}</p>
      <div className="tiles role-counts">
        {USER_ROLES.map((role) => (
          <Link key={role} to={`/admin/users?role=${role}&status=has_access`} className="card">
            <strong>{ROLE_LABELS[role]}</strong>{" "}
            <span className="hint">{countPeople(counts[role])}</span>
          </Link>
        ))}
      </div>
      <div className="card flush">
        <table className="table access">
          <thead>
            <tr>
              <th scope="col">Page</th>
              {USER_ROLES.map((role) => (
                <th key={role} scope="col">
                  {ROLE_LABELS[role]}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <Row key={row.patterns[0]} {...row} />
            ))}
          </tbody>
        </table>
      </div>
      <p className="hint">
        Someone with several roles can do all that each allows. A page's own code may refuse more
        than is shown here.
      </p>
      <Addresses title="Public pages" lead="These need no sign-in." patterns={publicPages} />
      <Addresses
        title="Webhooks"
        lead="Other services post to these. Each must check its sender itself."
        patterns={webhooks}
      />
    </Page>
  );
}
