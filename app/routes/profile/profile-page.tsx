import type { ReactNode } from "react";
import { useLocation } from "react-router";
import { Page } from "~/components/page";
import { currentIf, QuickLink } from "~/components/quick-link";
import { useI18n } from "~/languages/provider";

const TABS = {
  "/profile": /* i18n */ "Details",
  "/profile/password": /* i18n */ "Password",
  "/profile/email": /* i18n */ "Email",
  "/profile/sessions": /* i18n */ "Devices",
};

export function ProfilePage({
  children,
  ...page
}: {
  title: string;
  lead: string;
  children: ReactNode;
}): ReactNode {
  const i18n = useI18n();
  const { pathname } = useLocation();
  return (
    <Page {...page}>
      <nav aria-label={i18n.t("Your account")} className="tabs">
        {Object.entries(TABS).map(([to, label]) => (
          <QuickLink key={to} to={to} aria-current={currentIf(pathname, to, true)}>
            {i18n.t(label)}
          </QuickLink>
        ))}
      </nav>
      <div className="card">{children}</div>
    </Page>
  );
}
