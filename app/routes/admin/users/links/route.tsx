import type { ReactNode } from "react";
import { describeLifetime } from "~/auth/lifetimes";
import { HandOver } from "~/components/hand-over";
import { Page } from "~/components/page";
import { renderQrCode } from "~/components/qr-code.server";
import { useHydrated } from "~/forms/use-hydrated";
import { config } from "~/platform/runtime/context";
import type { Route } from "./+types/route";
import { type LinksToPrint, readLinksToPrint } from "./links.server";

export async function loader(): Promise<{
  links?: LinksToPrint;
  appName: string;
  signInAt: string;
  qrCodes?: string[];
}> {
  const { APP_NAME, APP_URL } = config();
  const links = await readLinksToPrint();
  return {
    links,
    qrCodes: links?.invitations.map(({ link = "" }) => renderQrCode(link)),
    appName: APP_NAME,
    signInAt: `${APP_URL}/login`,
  };
}

export default function Links({
  loaderData: { links, qrCodes, appName, signInAt },
}: Route.ComponentProps): ReactNode {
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
          Links are shown for ten minutes. To make new ones, tick the people in the list and choose
          Invite.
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
      {links.invitations.map(({ id, name, email, link = "" }, at) => (
        <section key={id} className="card slip">
          <h2>{name}</h2>
          <p>{`Open this link to choose your password for ${appName}. It works once, for ${describeLifetime("invitation")}.`}</p>
          <HandOver link={link} owner={name} qrCode={qrCodes?.[at]} />
          <p className="hint">{`After that, sign in as ${email} at ${signInAt}`}</p>
        </section>
      ))}
    </Page>
  );
}
