import type { ReactNode } from "react";
import { useLocation } from "react-router";
import { Page } from "~/components/page";
import { currentIf, QuickLink } from "~/components/quick-link";

const TABS = {
  "/profile": "Details",
  "/profile/password": "Password",
  "/profile/email": "Email",
  "/profile/sessions": "Devices",
};

export function ProfilePage({
  children,
  ...page
}: {
  title: string;
  lead: string;
  children: ReactNode;
}): ReactNode {
  const { pathname } = useLocation();
  return (
    <Page {...page}>
      <nav aria-label="Your account" className="tabs">
        {Object.entries(TABS).map(([to, label]) => (
          <QuickLink key={to} to={to} aria-current={currentIf(pathname, to, true)}>
            {label}
          </QuickLink>
        ))}
      </nav>
      <div className="card">{children}</div>
    </Page>
  );
}
