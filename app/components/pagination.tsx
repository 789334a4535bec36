import type { ReactNode } from "react";
import { Link, useSearchParams } from "react-router";
import { withParams } from "~/forms/query";
import { useI18n } from "~/languages/provider";

interface Props {
  /** Counted from 1. It is kept in the address as `page`, beside whatever else is there. */
  page: number;
  hasNext: boolean;
  /** Parameters of the address that belong to this page alone. */
  drop?: string[];
}

export function Pagination({ page, hasNext, drop = [] }: Props): ReactNode {
  const i18n = useI18n();
  const [params] = useSearchParams();
  if (page <= 1 && !hasNext) return null;
  const dropped = Object.fromEntries(drop.map((name) => [name, undefined]));
  const to = (number: number) => withParams(params, { ...dropped, page: number });
  return (
    <nav aria-label={i18n.t("Pages")} className="actions">
      {page > 1 && (
        <Link to={to(page - 1)} rel="prev" className="button plain">
          {i18n.t("Previous")}
        </Link>
      )}
      <span className="hint">{i18n.t("Page {page}", { page })}</span>
      {hasNext && (
        <Link to={to(page + 1)} rel="next" className="button plain">
          {i18n.t("Next")}
        </Link>
      )}
    </nav>
  );
}
