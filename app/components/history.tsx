import type { ReactNode } from "react";
import type { HistoryEntry } from "~/auth.server";
import { useEnglishLang, useI18n } from "~/languages/provider";

export interface EntryView extends Pick<HistoryEntry, "id" | "sentence" | "changes" | "when"> {
  href?: string | null;
}

/** Shows audit rows, such as those that `getHistory` returns. */
export function History({ entries }: { entries: EntryView[] }): ReactNode {
  const [i18n, lang] = [useI18n(), useEnglishLang()];
  if (entries.length === 0)
    return <p className="hint">{i18n.t("Nothing has been recorded yet.")}</p>;
  return (
    <ol className="rows" lang={lang}>
      {entries.map(({ id, sentence, changes, when, href }) => (
        <li key={id} className="entry">
          <div>
            <p>{href ? <a href={href}>{sentence}</a> : sentence}</p>
            {changes.length > 0 && <p className="hint">{changes.join(" · ")}</p>}
          </div>
          <p className="hint">{when}</p>
        </li>
      ))}
    </ol>
  );
}
