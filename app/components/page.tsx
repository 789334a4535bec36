import { type ReactNode, useMemo } from "react";
import { Link, useActionData } from "react-router";
import { ErrorSummary } from "~/forms/error-summary";
import type { Refusal } from "~/forms/submit.server";
import { useFrame } from "./frame";

interface Props {
  title: string;
  lead?: ReactNode;
  width?: "narrow" | "medium" | "wide";
  back?: { to: string; label: string };
  actions?: ReactNode;
  children?: ReactNode;
}

function Confirmation(): ReactNode {
  const { flash } = useFrame();
  // The region is always there, so that a screen reader announces what arrives in it.
  return (
    <div role="status" className="confirmation">
      {flash && (
        <div className="notice success">
          <p>{flash.message}</p>
          {flash.link && <code className="hand-over">{flash.link}</code>}
        </div>
      )}
    </div>
  );
}

/** A page's title and heading, with the outcome of whatever was just done. */
export function Page({ title, lead, width = "medium", back, actions, children }: Props): ReactNode {
  const appName = useFrame().viewer?.appName;
  const refusal = useActionData<Refusal>();
  const problems = useMemo(
    () => (refusal?.problem ? [{ message: refusal.problem }] : []),
    [refusal],
  );
  const prefix = refusal?.problem || refusal?.form ? "Error: " : "";
  return (
    <div className={`page ${width}`}>
      <title>{prefix + (appName ? `${title} · ${appName}` : title)}</title>
      <div className="page-heading">
        <div>
          {back && (
            <Link to={back.to} className="back">
              {back.label}
            </Link>
          )}
          <h1>{title}</h1>
          {lead && <p className="lead">{lead}</p>}
        </div>
        {actions && <div className="actions">{actions}</div>}
      </div>
      <Confirmation />
      <ErrorSummary problems={problems} />
      {children}
    </div>
  );
}
