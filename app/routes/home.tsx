import type { ReactNode } from "react";
import { Link, redirect } from "react-router";
import { describeRoles } from "~/auth/roles";
import {
  dismissRestoreNotice,
  getAttention,
  getMainFindings,
  hasRole,
  requireUser,
} from "~/auth.server";
import { Page } from "~/components/page";
import { PostForm } from "~/forms/post-form";
import { Submit } from "~/forms/submit";
import { type Answer, submitButton } from "~/forms/submit.server";
import { listed } from "~/modules.server";
import { homePath } from "~/platform/http/local-path";
import type { Finding } from "~/platform/runtime/runtime";
import { formatInstant } from "~/platform/time";
import { type HomeLink, homeLinks } from "~/registry.server";
import type { Route } from "./+types/home";
import { Findings } from "./admin/findings";
import { type Concern, concernsOf } from "./home.server";
import { linksFor } from "./layouts/access.server";

export async function loader(): Promise<{
  name: string;
  roles: string;
  links: HomeLink[];
  concerns?: Concern[];
  findings?: Finding[];
  restoredBackupAt?: string;
}> {
  const user = await requireUser();
  const [attention, findings] = hasRole(user, "admin")
    ? await Promise.all([getAttention(), getMainFindings()])
    : [];
  return {
    name: user.name,
    roles: describeRoles(user.roles),
    links: linksFor(user, [...homeLinks, ...listed("homeLinks")]),
    concerns: attention && concernsOf(attention, findings),
    findings,
    restoredBackupAt: attention?.restoredBackupAt && formatInstant(attention.restoredBackupAt),
  };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, async (form) => {
    if (form.get("intent") === "dismiss-restore") await dismissRestoreNotice();
    return redirect(homePath());
  });
}

function RestoreNotice({ madeAt }: { madeAt: string }): ReactNode {
  return (
    <PostForm className="notice warning" aria-labelledby="restored">
      <h2 id="restored">A backup from {madeAt} has been restored</h2>
      <p>
        Accounts, roles and passwords are as they were then.{" "}
        <Link to="/admin/users">Check who has left since</Link>, and deactivate them again. Secure
        any account whose password was lost or leaked since, and erase again anyone who was erased.
      </p>
      <div className="actions">
        <Submit tone="plain" name="intent" value="dismiss-restore">
          Dismiss
        </Submit>
      </div>
    </PostForm>
  );
}

export default function Home({
  loaderData: { name, roles, links, concerns, findings, restoredBackupAt },
}: Route.ComponentProps): ReactNode {
  return (
    <Page title={`Hello, ${name}`} lead={`Your roles: ${roles}`} width="wide">
      {restoredBackupAt && <RestoreNotice madeAt={restoredBackupAt} />}
      {concerns && (
        <section className="card stack" aria-labelledby="attention">
          <h2 id="attention">Needs attention</h2>
          <ul className="rows">
            {concerns.length === 0 && <li className="hint">Nothing at the moment.</li>}
            {concerns.map(({ text, to, label, intent }) => (
              <li key={`${to}${text}`} className="choice-row">
                <p>{text}</p>
                {intent ? (
                  <PostForm action={to}>
                    <Submit tone="plain" name="intent" value={intent}>
                      {label}
                    </Submit>
                  </PostForm>
                ) : (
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
      {findings && (
        <section className="card stack" aria-labelledby="server">
          <h2 id="server">The server</h2>
          <Findings findings={findings} />
        </section>
      )}
    </Page>
  );
}
