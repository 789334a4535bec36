import type { ReactNode } from "react";
import type { Invitation } from "~/auth.server";
import { HandOver } from "~/components/hand-over";
import { Page } from "~/components/page";
import { renderQrCode } from "~/components/qr-code.server";
import { useHydrated } from "~/forms/use-hydrated";
import { i18nFor } from "~/platform/language";
import { config } from "~/platform/runtime/context";
import { formatInstant } from "~/platform/time";
import type { Route } from "./+types/route";
import { type LinksToPrint, readLinksToPrint } from "./links.server";

/** What is printed for one person, in their language. */
function slipFor({ id, name, email, link = "", language, expiresAt }: Invitation) {
  const [{ APP_NAME: app, APP_URL }, i18n] = [config(), i18nFor(language)];
  const time = formatInstant(new Date(expiresAt), i18n.language);
  return {
    ...{ id, name, link, qrCode: renderQrCode(link) },
    lang: i18n.language === "en" ? undefined : i18n.language,
    first: i18n.t(
      "Open this link to choose your password for {app}. It works once, until {time}.",
      { app, time },
    ),
    next: i18n.t("After that, sign in as {email} at {address}", {
      email,
      address: `${APP_URL}/login`,
    }),
  };
}

export async function loader(): Promise<{
  links?: Omit<LinksToPrint, "invitations">;
  slips: ReturnType<typeof slipFor>[];
}> {
  const found = await readLinksToPrint();
  return {
    links: found && { list: found.list, summary: found.summary },
    slips: found?.invitations.map(slipFor) ?? [],
  };
}

export default function Links({ loaderData: { links, slips } }: Route.ComponentProps): ReactNode {
  const back = { to: links?.list ?? "/admin/users", label: "Users" };
  const print = useHydrated() && (
    <button type="button" className="button primary" onClick={() => window.print()}>
      Print
    </button>
  );
  if (!links) {
    return (
      <Page title="No links to show" back={back}>
        <p className="card">
          Links are shown for ten minutes, and only while they work. To make new ones, tick the
          people in the list and choose Invite.
        </p>
      </Page>
    );
  }
  return (
    <Page
      title="Invitation links"
      lead={`Give each person only their own. This page is kept for ten minutes. ${links.summary}`}
      back={back}
      actions={print}
    >
      {slips.map(({ id, name, link, qrCode, lang, first, next }) => (
        <section key={id} className="card slip">
          <h2>{name}</h2>
          <p lang={lang}>{first}</p>
          <HandOver link={link} owner={name} qrCode={qrCode} />
          <p className="hint" lang={lang}>
            {next}
          </p>
        </section>
      ))}
    </Page>
  );
}
