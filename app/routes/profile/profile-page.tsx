import type { ReactNode } from "react";
import { NavLink } from "react-router";
import { Page } from "~/components/page";

export function ProfilePage({
  title,
  lead,
  children,
}: {
  title: string;
  lead: string;
  children: ReactNode;
}): ReactNode {
  return (
    <Page title={title} lead={lead}>
      <nav aria-label="Your account" className="tabs">
        <NavLink to="/profile" end>
          Details
        </NavLink>
        <NavLink to="/profile/password">Password</NavLink>
        <NavLink to="/profile/email">Email</NavLink>
        <NavLink to="/profile/sessions">Devices</NavLink>
      </nav>
      <div className="card">{children}</div>
    </Page>
  );
}
