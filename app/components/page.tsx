import { type ReactNode, useMemo } from "react";
import { Link, useActionData } from "react-router";
import { ErrorSummary } from "~/forms/error-summary";
import { PASSWORD_PROMPT_ID } from "~/forms/post-form";
import type { Refusal } from "~/forms/submit.server";
import { useCurrentFlash } from "~/forms/unsent";
import { useI18n, useLanguage } from "~/languages/provider";
import { useFrame } from "./frame";
import { HandOver } from "./hand-over";

interface Props {
  title: string;
  lead?: ReactNode;
  width?: "narrow" | "medium" | "wide";
  back?: { to: string; label: string };
  actions?: ReactNode;
  /** Nothing on this page can be sent again without choosing a file. */
  needsFile?: boolean;
  /** Shows the business's logo above the heading. */
  hasLogo?: boolean;
  /** Shown in place of the flash's message. */
  confirmation?: string;
  children?: ReactNode;
}

function Confirmation({
  needsFile,
  confirmation,
}: Pick<Props, "needsFile" | "confirmation">): ReactNode {
  const i18n = useI18n();
  const { flash: left, points, qrCode, forms: { drafts } = {} } = useFrame();
  const flash = useCurrentFlash(left);
  const isFileLost = needsFile || drafts?.some(({ hadFile }) => hadFile);
  const lang = flash?.language === i18n.language ? undefined : flash?.language;
  // The region is always there, so that a screen reader announces what arrives in it.
  return (
    <div role="status" className="confirmation">
      {drafts && (
        <p className="notice warning">
          {isFileLost
            ? i18n.t(
                "This is not saved yet: you had been signed out when you sent it. Files are not kept, so choose the file again, and send it again.",
              )
            : i18n.t(
                "This is not saved yet: you had been signed out when you sent it. Check it, and send it again.",
              )}
        </p>
      )}
      {confirmation && <p className="notice success">{confirmation}</p>}
      {flash?.message && (
        <div className={`notice ${flash.tone ?? "success"}`} lang={lang}>
          <p>{flash.message}</p>
          {flash.link && <HandOver link={flash.link} qrCode={qrCode} />}
          {flash.password && <output className="hand-over spoken">{flash.password}</output>}
        </div>
      )}
      {flash && points && (
        <ul className="card points" aria-label={i18n.t("Details")}>
          {points.map((point) => (
            <li key={point} lang={lang}>
              {point}
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

/** A page's title and heading, with the outcome of whatever was just done. */
export function Page({
  title,
  lead,
  width = "medium",
  back,
  actions,
  needsFile,
  hasLogo,
  confirmation,
  children,
}: Props): ReactNode {
  const i18n = useI18n();
  const { appName, logo } = useFrame().viewer ?? {};
  const refusal = useActionData<Refusal>();
  const problems = useMemo(
    () =>
      refusal?.problem && !refusal.question
        ? [{ message: refusal.problem, fieldId: refusal.passwordProblem && PASSWORD_PROMPT_ID }]
        : [],
    [refusal],
  );
  const isRefused = refusal?.problem || refusal?.form?.status;
  const named = appName ? `${title} · ${appName}` : title;
  const lang = useLanguage() === i18n.language ? undefined : i18n.language;
  return (
    <div className={`page ${width}`}>
      <title lang={lang}>
        {isRefused && !refusal?.question ? i18n.t("Error: {title}", { title: named }) : named}
      </title>
      {hasLogo && logo && <img src={logo} alt="" className="logo" />}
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
      <Confirmation needsFile={needsFile} confirmation={confirmation} />
      <ErrorSummary problems={problems} />
      {children}
    </div>
  );
}
