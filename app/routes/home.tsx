import type { ReactNode } from "react";
import { Link } from "react-router";
import { describeRoles } from "~/auth/roles";
import { getAttention, hasAnyRole, hasRole, requireUser } from "~/auth.server";
import { Page } from "~/components/page";
import { listed } from "~/modules.server";
import { type HomeLink, homeLinks } from "~/registry.server";
import type { Route } from "./+types/home";
import type { Concern } from "./home.server";
import { concernsOf } from "./home.server";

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
      <div className="tiles">
        {links.map(({ to, label, description }) => (
          // A plain link, as it may lead to another app behind this login.
          <a key={to} href={to} className="card">
            <strong>{label}</strong>
            <span className="hint">{description}</span>
          </a>
        ))}
      </div>
    </Page>
  );
}
