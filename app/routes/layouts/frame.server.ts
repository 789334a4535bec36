import type { NavLink } from "~/auth/module";
import { getCurrentUser, getViewer } from "~/auth.server";
import type { FrameViewer } from "~/components/masthead";
import { listed } from "~/modules.server";
import { homePath } from "~/platform/http/local-path";
import { hasChoiceOfLanguage, requestI18n } from "~/platform/language";
import { config } from "~/platform/runtime/context";
import { linksFor, rightsOf, routeAt } from "./access.server";

export const ADMIN_LINKS: NavLink[] = [
  { to: "/admin/users", label: "Users" },
  { to: "/admin/access", label: "Access" },
  { to: "/admin/audit", label: "Audit" },
  { to: "/admin/system", label: "System" },
];

export function mainLinks(): NavLink[] {
  return [{ to: homePath(), label: /* i18n */ "Home" }, ...listed("navLinks")];
}

/** The frame with nobody in it. This needs no database. */
export function emptyFrame(): FrameViewer {
  const { APP_NAME, APP_LOGO, accent } = config();
  return { appName: APP_NAME, logo: APP_LOGO, accent, home: homePath(), links: [], adminLinks: [] };
}

export async function getFrameViewer(): Promise<FrameViewer> {
  const [viewer, user] = await Promise.all([getViewer(), getCurrentUser()]);
  const i18n = requestI18n();
  const shown = (links: NavLink[]) =>
    (user ? linksFor(user, links) : []).map(({ to, label }) => ({
      to,
      label: i18n.t(label),
      ...(i18n.langOf(label) && { lang: "en" }),
      isElsewhere: routeAt(to)?.area !== "staff",
    }));
  return {
    ...emptyFrame(),
    ...viewer,
    links: shown(mainLinks()),
    adminLinks: shown(ADMIN_LINKS),
    rights: rightsOf(user),
    language: i18n.language,
    ...(hasChoiceOfLanguage() && { languages: config().LANGUAGES }),
  };
}
