import type { ReactNode } from "react";
import { describeRoles } from "~/auth/roles";
import type { ImportRow } from "~/auth.server";

const RESULTS = {
  create: ["Will be added", "success"],
  skip: ["Skipped: already exists", "muted"],
  error: ["Must be fixed", "danger"],
};

function Row({ line, name, email, person, result, problems, leaving }: ImportRow): ReactNode {
  const [label, tone] = leaving ? ["Skipped: has left", "muted"] : RESULTS[result];
  const lastDay = person?.accessEndsOn && `Last day ${person.accessEndsOn}`;
  const details = [email, person && describeRoles(person.roles), person?.phone, lastDay, leaving];
  return (
    <li className="entry">
      <div>
        <p>
          <span className="hint">Line {line}</span> <strong>{name}</strong>
        </p>
        <p className="hint">{details.filter(Boolean).join(" · ")}</p>
        {problems.length > 0 && <p className="trouble">{problems.join(". ")}</p>}
      </div>
      <span className={`badge ${tone}`}>{label}</span>
    </li>
  );
}

/** Every row as it was understood, those that need fixing first. */
export function ImportPreview({ rows }: { rows: ImportRow[] }): ReactNode {
  const ordered = rows.toSorted(
    (a, b) => Number(b.result === "error") - Number(a.result === "error"),
  );
  return (
    <section className="card stack" aria-labelledby="rows">
      <h2 id="rows">Rows</h2>
      <ol className="rows">
        {ordered.map((row) => (
          <Row key={row.line} {...row} />
        ))}
      </ol>
    </section>
  );
}
