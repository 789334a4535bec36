// The preview: the outcome, the questions that need an answer, the button, and then what is sure.

import { type ReactNode, useRef } from "react";
import { Submit } from "~/forms/submit";
import { addsSomeone } from "~/staff-list/choices";
import { Columns, Doubts, type Layout, Sheet, Statuses, Titles } from "./mapping";
import { Outcome } from "./outcome";
import { Errors, Groups, QuietRows, RowsToLeaveOut } from "./preview";
import { Questions } from "./questions";
import type { ImportState } from "./state";
import { Decision } from "./steps";
import { useTicked } from "./ticks";

export function Review({
  state,
  layout,
  hasMail,
}: {
  state: ImportState;
  layout: Layout;
  hasMail: boolean;
}): ReactNode {
  const { summary, choices, error, doubts = [], oddStatuses = [], titles = [] } = state;
  const review = useRef<HTMLDivElement>(null);
  const ticked = useTicked(review, summary?.offers);
  const isAdding = summary?.offers.some(addsSomeone) || summary?.waiting.status;
  const isRoleOpen = titles.some(({ roles, isGuess }) => isGuess || roles.length === 0);
  const isMostlyWrong =
    summary && 2 * (summary.errors.total + summary.withoutEmail) > summary.rowCount;
  const parts: [isQuestion: unknown, part: ReactNode][] = [
    [layout.otherLists.length > 0 || !summary, <Sheet key="sheet" state={state} layout={layout} />],
    [!summary || isMostlyWrong, <Columns key="columns" state={state} layout={layout} />],
    [doubts.some(({ at }) => !choices.meanings?.[at]), <Doubts key="doubts" state={state} />],
    [
      oddStatuses.some((text) => !choices.statuses?.[text]),
      <Statuses key="statuses" state={state} />,
    ],
    [(isAdding && isRoleOpen) || error?.field === "titles", <Titles key="titles" state={state} />],
  ];
  const those = (areAsked: boolean) =>
    parts.filter(([isQuestion]) => Boolean(isQuestion) === areAsked).map(([, part]) => part);
  return (
    <div ref={review} className="stack">
      {summary && <Outcome summary={summary} ticked={ticked} />}
      {summary && <Errors {...summary} />}
      {those(true)}
      {summary && <Questions summary={summary} choices={choices} />}
      {summary && <Groups summary={summary} choices={choices} areQuestions />}
      <Decision state={state} ticked={ticked} hasMail={hasMail} />
      {summary && <Groups summary={summary} choices={choices} />}
      {summary && <QuietRows {...summary} />}
      <details>
        <summary>Change how the file is read</summary>
        <div className="stack">
          {those(false)}
          <RowsToLeaveOut choices={choices} />
          <div className="actions">
            <Submit tone="plain">Read the file again</Submit>
          </div>
        </div>
      </details>
    </div>
  );
}
