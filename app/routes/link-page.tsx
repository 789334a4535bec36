import type { ReactNode } from "react";
import type { LinkOwner } from "~/auth.server";
import { Page } from "~/components/page";

interface Props {
  title: string;
  lead: string;
  owner: LinkOwner;
  children: ReactNode;
}

/** The page of a mailed link. The browser may be someone else's, so it says whose link this is. */
export function LinkPage({ title, lead, owner, children }: Props): ReactNode {
  return (
    <Page title={title} lead={`This link is for ${owner.name}. ${lead}`} width="narrow">
      {owner.displaces && (
        <p className="notice warning">{`${owner.displaces} is signed in on this browser, and will be signed out.`}</p>
      )}
      {children}
    </Page>
  );
}
