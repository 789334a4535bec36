import type { ReactNode } from "react";
import type { HistoryEntry } from "~/auth.server";

/** Shows what `getHistory` returned. */
export function History({ entries }: { entries: HistoryEntry[] }): ReactNode {
  if (entries.length === 0) return <p className="hint">Nothing has been recorded yet.</p>;
  return (
    <ol className="rows">
      {entries.map(({ id, sentence, changes, when }) => (
        <li key={id} className="entry">
          <div>
            <p>{sentence}</p>
            {changes.length > 0 && <p className="hint">{changes.join(" · ")}</p>}
          </div>
          <p className="hint">{when}</p>
        </li>
      ))}
    </ol>
  );
}
