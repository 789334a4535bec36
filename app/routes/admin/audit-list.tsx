import type { ReactNode } from "react";
import type { EntryView } from "./audit-list.server";

export function AuditList({ entries }: { entries: EntryView[] }): ReactNode {
  return (
    <ol className="rows">
      {entries.map(({ id, sentence, changes, detail, href }) => (
        <li key={id} className="entry">
          <div>
            <p>{href ? <a href={href}>{sentence}</a> : sentence}</p>
            {changes && <p className="hint">{changes}</p>}
          </div>
          <p className="hint">{detail}</p>
        </li>
      ))}
    </ol>
  );
}
