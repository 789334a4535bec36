import type { ReactNode } from "react";
import { Link, useActionData } from "react-router";
import { useI18n } from "~/languages/provider";
import { PasswordPrompt, PostForm } from "./post-form";
import { Submit } from "./submit";
import type { Refusal } from "./submit.server";

interface Props {
  button: string;
  isDestructive?: boolean;
  cancelTo: string;
  /** The children say what will happen, and may include hidden fields. */
  children: ReactNode;
  /** The footer goes after the buttons. */
  footer?: ReactNode;
}

export function ConfirmForm({
  button,
  isDestructive,
  cancelTo,
  children,
  footer,
}: Props): ReactNode {
  const i18n = useI18n();
  const refusal = useActionData<Refusal>();
  return (
    <PostForm className="card stack">
      {children}
      <PasswordPrompt problem={refusal?.problem && refusal.passwordProblem} />
      <div className="actions">
        <Submit tone={isDestructive ? "danger" : "primary"}>{button}</Submit>
        <Link to={cancelTo} className="button plain">
          {i18n.t("Cancel")}
        </Link>
      </div>
      {footer}
    </PostForm>
  );
}
