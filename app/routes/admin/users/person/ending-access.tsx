import type { ReactNode } from "react";
import type { UserStatus } from "~/auth/statuses";
import type { User } from "~/auth.server";
import { PageLink } from "./page-link";

/** The ways to shut someone out, from the least final to the most. */
export function EndingAccess({ user, status }: { user: User; status: UserStatus }): ReactNode {
  const isClosed = status === "deactivated" || status === "access_ended";
  const choices = [
    {
      page: "secure",
      label: "Secure this account",
      use: "For a lost phone or a leaked password.",
    },
    user.isActive && {
      page: "deactivate",
      label: "Deactivate",
      use: "For someone who has left. It can be undone.",
    },
    isClosed && {
      page: "erase",
      label: "Erase",
      use: "For a leaver who asks to be forgotten, or a mistake. It is final.",
    },
  ].filter((choice) => choice !== false);
  return (
    <section className="card stack" aria-labelledby="ending">
      <h2 id="ending">{isClosed ? "After they have left" : "End their access"}</h2>
      <ul className="rows">
        {choices.map(({ page, label, use }) => (
          <li key={page} className="choice-row">
            <p className="hint">{use}</p>
            <PageLink id={user.id} page={page} tone="plain danger">
              {label}
            </PageLink>
          </li>
        ))}
      </ul>
    </section>
  );
}
