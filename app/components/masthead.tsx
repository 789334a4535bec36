// The bar at the top of every staff page. A link that may not fit is in it twice, once in the bar and
// once in a menu, and CSS shows one of the two. So it needs no script at any width.

import type { ReactNode } from "react";
import { useLocation } from "react-router";
import type { Viewer } from "~/auth.server";
import type { Language } from "~/languages/names";
import { useI18n } from "~/languages/provider";
import type { Accent } from "~/platform/accent";
import { Menu } from "./menu";
import { currentIf, QuickLink } from "./quick-link";

interface FrameLink {
  to: string;
  label: string;
  /** Set if the label has no translation. */
  lang?: string;
  /** It leads out of the frame, to a site or another app. */
  isElsewhere?: boolean;
}

/** Whether someone may `get` and `post`, by route pattern. An address that matches none is open to them. */
export type Rights = [pattern: string, get: boolean, post: boolean][];

export interface FrameViewer extends Viewer {
  logo?: string;
  accent?: Accent;
  home: string;
  /** Home, then the modules'. */
  links: FrameLink[];
  adminLinks: FrameLink[];
  rights?: Rights;
  language?: Language;
  /** Those on offer, if there is a choice. */
  languages?: Language[];
}

/** Estimates, in rem. If the labels are wider than that, they are cut short and still do not wrap. */
const [LETTER, PADDING, MENU] = [0.58, 1.9, 5.75];

/** Rules that move each link from the More menu to the bar, once the bar has room for it. */
function fittingRules({ links, adminLinks }: FrameViewer): string {
  const widths = links.map(({ label }) => label.length * LETTER + PADDING);
  const upTo = (end: number) =>
    widths.slice(0, end).reduce((sum, width) => sum + width, adminLinks.length > 0 ? MENU : 0);
  const from = (width: number, rules: string) =>
    `@container (width >= ${width.toFixed(1)}rem) { ${rules} }`;
  const rules = links.map((_link, at) =>
    from(
      Math.min(upTo(at + 1) + MENU, upTo(links.length)),
      `.masthead nav > .link-${at} { display: block } .menu .link-${at} { display: none }
      .menu:has(.link-${at}[aria-current]) { --underline: transparent }`,
    ),
  );
  return [...rules, from(upTo(links.length), ".overflow-menu { display: none }")].join("\n");
}

function Navigation(viewer: FrameViewer): ReactNode {
  const i18n = useI18n();
  const { home, links, adminLinks, person } = viewer;
  const { pathname } = useLocation();
  const render = ({ to, label, lang, isElsewhere }: FrameLink, className?: string) => (
    <QuickLink
      key={to + label}
      {...{ to, className, lang }}
      reloadDocument={isElsewhere}
      aria-current={currentIf(pathname, to, to === home)}
    >
      {label}
    </QuickLink>
  );
  const main = links.map((link, at) => render(link, `link-${at}`));
  const admin = adminLinks.map((link) => render(link));
  const label = (
    <>
      <span className="narrow-only">{i18n.t("Menu")}</span>
      <span className="wide-only">{i18n.t("More")}</span>
    </>
  );
  return (
    <nav aria-label={i18n.t("Main")}>
      <style>{fittingRules(viewer)}</style>
      {main}
      <Menu label={label} className="overflow-menu">
        {main}
        {admin.length > 0 && (
          <section className="narrow-only">
            <p>{i18n.t("Admin")}</p>
            {admin}
          </section>
        )}
        <section className="narrow-only">
          <p>{person?.name}</p>
          {render({ to: "/profile", label: i18n.t("Profile") })}
        </section>
      </Menu>
      {admin.length > 0 && (
        <Menu label={i18n.t("Admin")} className="wide-only">
          {admin}
        </Menu>
      )}
    </nav>
  );
}

function Mark(): ReactNode {
  return (
    <svg viewBox="0 0 32 32" width={28} height={28} aria-hidden="true">
      <rect width="32" height="32" rx="8" fill="var(--mark)" />
      <path fill="#fff" d="M7 25V7h4v3h3V7h4v3h3V7h4v18h-5.5v-6a3.5 3.5 0 0 0-7 0v6z" />
    </svg>
  );
}

/** The viewer is unknown on some error pages. Sign out is offered then too. */
export function Masthead({ viewer }: { viewer?: FrameViewer }): ReactNode {
  const i18n = useI18n();
  const person = viewer?.person;
  const hasLinks = viewer && viewer.links.length > 0;
  return (
    <header className="masthead">
      <div>
        <QuickLink to={viewer?.home ?? "/login"} reloadDocument={!viewer} className="brand">
          {viewer?.logo ? <img src={viewer.logo} alt="" className="logo" /> : <Mark />}
          <span>{viewer?.appName ?? i18n.t("Home")}</span>
        </QuickLink>
        {hasLinks && <Navigation {...viewer} />}
        {person && (
          <div className="account wide-only">
            <span>{person.name}</span>
            {hasLinks && <QuickLink to="/profile">{i18n.t("Profile")}</QuickLink>}
          </div>
        )}
        {(person || !viewer) && (
          // A plain form loads a fresh document, which leaves nothing private in the page's memory.
          <form method="post" action="/logout" className="sign-out">
            <button type="submit" className="button plain">
              {i18n.t("Sign out")}
            </button>
          </form>
        )}
      </div>
    </header>
  );
}
