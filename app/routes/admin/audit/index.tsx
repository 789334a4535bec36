import type { ReactNode } from "react";
import { data, Link, useSearchParams } from "react-router";
import { AUDIT_LABELS } from "~/auth/audit-kinds";
import { getAuditPage } from "~/auth.server";
import { type EntryView, History } from "~/components/history";
import { Page } from "~/components/page";
import { parseQuery, type QueryErrors, withParams } from "~/forms/query";
import { merged } from "~/modules.server";
import { entryView } from "../entry-view.server";
import type { Route } from "./+types/index";
import { Filters } from "./filters";
import { auditQuery } from "./query";

interface Trail {
  entries: EntryView[];
  next?: number;
  kinds: Record<string, string>;
  errors?: QueryErrors;
}

export async function loader({ url }: Route.LoaderArgs): Promise<ReturnType<typeof data<Trail>>> {
  const kinds = { ...AUDIT_LABELS, ...merged("auditKinds") };
  const { values, errors } = parseQuery(url, auditQuery);
  if (!values) return data({ entries: [], kinds, errors }, 400);
  const { entries, next } = await getAuditPage(values, values.before);
  return data({ entries: entries.map(entryView), next, kinds });
}

export default function Audit({
  loaderData: { entries, next, kinds, errors },
}: Route.ComponentProps): ReactNode {
  const [params] = useSearchParams();
  const filters = withParams(params, { before: undefined });
  const actions = !errors && (
    <a href={`/admin/audit/export.csv${filters}`} className="button plain">
      Export
    </a>
  );
  return (
    <Page title="Audit trail" lead="Who did what, and when." width="wide" actions={actions}>
      <Filters kinds={kinds} errors={errors} />

      {entries.length > 0 ? (
        <div className="card">
          <History entries={entries} />
        </div>
      ) : (
        <p className="card empty">
          {errors ? "Correct the filter to see what matches." : "Nothing matches."}{" "}
          <Link to="/admin/audit">Show everything</Link>
        </p>
      )}

      {(next || params.has("before")) && (
        <nav aria-label="Pages" className="actions">
          {params.has("before") && (
            <Link to={filters} className="button plain">
              Newest
            </Link>
          )}
          {next && (
            <Link to={withParams(params, { before: next })} rel="next" className="button plain">
              Older
            </Link>
          )}
        </nav>
      )}
    </Page>
  );
}
