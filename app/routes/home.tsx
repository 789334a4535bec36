import type { ReactNode } from "react";
import { Link } from "react-router";
import { translateRoles } from "~/auth/roles";
import { getAttention, getMainFindings, hasRole, requireUser } from "~/auth.server";
import { Page } from "~/components/page";
import { PostForm } from "~/forms/post-form";
import { Submit } from "~/forms/submit";
import type { I18n } from "~/languages/i18n";
import { useEnglishLang, useI18n } from "~/languages/provider";
import { listed } from "~/modules.server";
import { getI18n } from "~/platform/language";
import type { CheckResult } from "~/platform/runtime/runtime";
import { type HomeLink, homeLinks } from "~/registry.server";
import type { Route } from "./+types/home";
import { Findings } from "./admin/findings";
import { type Concern, concernsOf } from "./home.server";
import { linksFor } from "./layouts/access.server";

export const handle = { isTranslated: true };

/** A tile is translated whole or not at all. */
function inLanguage(link: HomeLink, { t, langOf }: I18n): HomeLink & { lang?: string } {
  const lang = langOf(link.label) ?? langOf(link.description);
  return lang
    ? { ...link, lang }
    : { ...link, label: t(link.label), description: t(link.description) };
}

export async function loader(): Promise<{
  name: string;
  roles: string;
  links: (HomeLink & { lang?: string })[];
  concerns?: Concern[];
  findings?: CheckResult[];
}> {
  const user = await requireUser();
  const [attention, findings] = hasRole(user, "admin")
    ? await Promise.all([getAttention(), getMainFindings()])
    : [];
  const i18n = getI18n();
  return {
    name: user.name,
    roles: translateRoles(user.roles, i18n),
    links: linksFor(user, [...homeLinks, ...listed("homeLinks")]).map((link) =>
      inLanguage(link, i18n),
    ),
    concerns: attention && concernsOf(attention, findings),
    findings,
  };
}

export default function Home({
  loaderData: { name, roles, links, concerns, findings },
}: Route.ComponentProps): ReactNode {
  const [i18n, english] = [useI18n(), useEnglishLang()];
  return (
    <Page
      title={i18n.t("Hello, {name}", { name })}
      lead={i18n.t("Your roles: {roles}", { roles })}
      width="wide"
    >
      {concerns && (
        <section className="card stack" aria-labelledby="attention" lang={english}>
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
        {links.map(({ to, label, description, lang }) => (
          // A plain link, as it may lead to another app behind this login.
          <a key={to} href={to} lang={lang} className="card">
            <strong>{label}</strong>
            <span className="hint">{description}</span>
          </a>
        ))}
      </div>
      {findings && (
        <section className="card stack" aria-labelledby="server" lang={english}>
          <h2 id="server">The server</h2>
          <Findings findings={findings} />
        </section>
      )}
    </Page>
  );
}
