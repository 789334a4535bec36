import type { ReactNode } from "react";
import { Link } from "react-router";
import { describeRoles } from "~/auth/roles";
import { type Attention, getAttention, hasAnyRole, hasRole, requireUser } from "~/auth.server";
import { Page } from "~/components/page";
import { listed } from "~/modules.server";
import { formatDay } from "~/platform/time";
import { type HomeLink, homeLinks } from "~/registry.server";
import type { Route } from "./+types/home";

interface Concern {
  text: string;
  to?: string;
  label?: string;
}

function concernsOf(attention: Attention): Concern[] {
  const about = (id: string, text: string) => ({ text, to: `/admin/users/${id}`, label: "Open" });
  const loneAdmin = {
    text: "There is only one admin with permanent access. Add a second, so that someone can always get in.",
    to: "/admin/users/new",
    label: "Add a user",
  };
  const failingBackups = {
    text: `Backups are failing. Tell whoever looks after the server: ${attention.backupProblem}`,
  };
  return [
    ...(attention.backupProblem ? [failingBackups] : []),
    ...(attention.hasOnlyOneAdmin ? [loneAdmin] : []),
    ...attention.mailUndelivered.map(({ id, name }) =>
      about(id, `Mail to ${name} has not been delivered.`),
    ),
    ...attention.invitationExpired.map(({ id, name }) =>
      about(id, `${name}'s invitation has expired.`),
    ),
    ...attention.accessEnding.map(({ id, name, accessEndsOn }) =>
      about(id, `${name}'s access ends on ${formatDay(accessEndsOn ?? "")}.`),
    ),
  ];
}

export async function loader(): Promise<{
  name: string;
  roles: string;
  links: HomeLink[];
  concerns?: Concern[];
}> {
  const user = await requireUser();
  return {
    name: user.name,
    roles: describeRoles(user.roles),
    links: [...homeLinks, ...listed("homeLinks")].filter(
      ({ roles }) => !roles || hasAnyRole(user, roles),
    ),
    concerns: hasRole(user, "admin") ? concernsOf(await getAttention()) : undefined,
  };
}

export default function Home({
  loaderData: { name, roles, links, concerns },
}: Route.ComponentProps): ReactNode {
  return (
    <Page title={`Hello, ${name}`} lead={`Your roles: ${roles}`} width="wide">
      <div className="tiles">
        {links.map(({ to, label, description }) => (
          // A plain link, as it may lead to another app behind this login.
          <a key={to} href={to} className="card">
            <strong>{label}</strong>
            <span className="hint">{description}</span>
          </a>
        ))}
      </div>
      {concerns && (
        <section className="card stack" aria-labelledby="attention">
          <h2 id="attention">Needs attention</h2>
          <ul className="rows">
            {concerns.length === 0 && <li className="hint">Nothing at the moment.</li>}
            {concerns.map(({ text, to, label }) => (
              <li key={`${to}${text}`}>
                <p>{text}</p>
                {to && (
                  <Link to={to} className="button plain">
                    {label}
                  </Link>
                )}
              </li>
            ))}
          </ul>
        </section>
      )}
    </Page>
  );
}
