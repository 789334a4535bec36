import { type ReactNode, useEffect, useRef, useState } from "react";
import { useI18n } from "~/languages/provider";
import { useHydrated } from "./use-hydrated";

export interface SummaryError {
  message: string;
  fieldId?: string;
}

function ProblemLink({ message, fieldId }: SummaryError): ReactNode {
  if (!fieldId) return message;
  return (
    <a
      href={`#${fieldId}`}
      onClick={(event) => {
        // Following the link would change the URL, and that would clear the errors.
        event.preventDefault();
        // An error about one tick-box of a list leads to the list.
        const target = [fieldId, fieldId.replace(/\[\d+\]$/, "")].map((id) =>
          document.getElementById(id),
        );
        target.find(Boolean)?.focus();
      }}
    >
      {message}
    </a>
  );
}

/** Lists what is wrong and takes focus, with or without scripts. */
export function ErrorSummary({ problems }: { problems: SummaryError[] }): ReactNode {
  const i18n = useI18n();
  const box = useRef<HTMLDivElement>(null);
  // Problems in the served HTML were focused by `autoFocus`. Doing so again at hydration would
  // interrupt typing.
  const [served] = useState(useHydrated() ? undefined : problems);
  useEffect(() => {
    if (problems !== served) box.current?.focus();
  }, [problems, served]);
  if (problems.length === 0) return null;

  return (
    // biome-ignore lint/a11y/noAutofocus: it is how the summary takes focus with scripts off
    <div ref={box} className="notice danger" role="alert" tabIndex={-1} autoFocus>
      <h2>{i18n.t("There is a problem")}</h2>
      <ul>
        {problems.map((problem) => (
          <li key={problem.fieldId ?? ""}>
            <ProblemLink {...problem} />
          </li>
        ))}
      </ul>
    </div>
  );
}
