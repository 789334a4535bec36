import type { ReactNode } from "react";
import { useSearchParams } from "react-router";
import { shownEmail } from "~/auth/shown-email";
import { Page } from "~/components/page";
import { ConfirmForm } from "~/forms/confirm-form";
import type { Subject } from "./confirm-page.server";
import { personPath } from "./paths";
import { Points } from "./preview";

interface Props {
  subject: Subject;
  title: string;
  button: string;
  isDestructive?: boolean;
  /** Shown to an admin who is about to do this to their own account. */
  ownWarning?: string;
  /** Shown after what the change will do. */
  after?: ReactNode;
  children: ReactNode;
}

export function ConfirmPage({
  subject: { user, isSelf, preview },
  title,
  ownWarning,
  after,
  children,
  ...form
}: Props): ReactNode {
  const [params] = useSearchParams();
  return (
    <Page title={title} lead={shownEmail(user.email)}>
      <ConfirmForm {...form} cancelTo={personPath(user.id, params)}>
        {preview?.refusal && (
          <p className="notice warning">{`This cannot be done now. ${preview.refusal}.`}</p>
        )}
        {isSelf && ownWarning && !preview?.refusal && (
          <p className="notice warning">{`This is your own account. ${ownWarning}`}</p>
        )}
        {children}
        {preview && !preview.refusal && (
          <>
            <h2>What happens</h2>
            <Points preview={preview} />
          </>
        )}
        {after}
      </ConfirmForm>
    </Page>
  );
}
