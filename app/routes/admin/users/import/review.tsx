// The preview: the outcome, then the questions, then the changes, and then the button.

/** With scripts, each change to the form is previewed in the background, so the summary follows it. */
function useLiveSummary(state: ImportState) {
  const fetcher = useFetcher<ImportState>();
  const answer = fetcher.data?.summary;
  // A post that did not get through is answered with the page's own state.
  const isFollowing =
    fetcher.data === undefined || (answer !== undefined && fetcher.data !== state);
  function refresh({ target }: ChangeEvent<HTMLElement>): void {
    const { form, name } = target as HTMLInputElement;
    if (!form || ["invite", "allowMany", OWN_PASSWORD_FIELD].includes(name)) return;
    const fields = new FormData(form);
    for (const secret of [TOKEN_FIELD, OWN_PASSWORD_FIELD]) fields.delete(secret);
    void fetcher.submit(fields, { method: "post", encType: "multipart/form-data" });
  }
  const isLive = useHydrated() && isFollowing;
  return { summary: answer ?? state.summary, isLive, isStale: fetcher.state !== "idle", refresh };
}

import type { ChangeEvent, ReactNode } from "react";
import { useFetcher } from "react-router";
import { OWN_PASSWORD_FIELD, TOKEN_FIELD } from "~/forms/page-state";
import { Submit } from "~/forms/submit";
import { useHydrated } from "~/forms/use-hydrated";
import { Columns, Doubts, EncodingChoice, type Layout, Sheet, Statuses, Titles } from "./mapping";
import { Outcome } from "./outcome";
import { Errors, Group, QuietRows, RowsToLeaveOut } from "./preview";
import { Questions } from "./questions";
import { type ImportState, mayAdd } from "./state";
import { ImportButton } from "./steps";

export function Review({
  state,
  layout,
  hasMail,
}: {
  state: ImportState;
  layout: Layout;
  hasMail: boolean;
}): ReactNode {
  // The parts that correct the reading keep their places, so they go by the page's own summary.
  const { summary, choices, error, doubts = [], oddStatuses = [], titles = [] } = state;
  const live = useLiveSummary(state);
  const isAdding = summary && (mayAdd(summary) || summary.lacking.status > 0);
  const isRoleOpen = titles.some(({ roles, isGuess }) => isGuess || roles.length === 0);
  const isMostlyWrong =
    summary && 2 * (summary.errors.total + summary.withoutEmail) > summary.rowCount;
  const parts: [isQuestion: unknown, part: ReactNode][] = [
    [layout.otherLists.length > 0 || !summary, <Sheet key="sheet" state={state} layout={layout} />],
    [error?.field === "encoding", <EncodingChoice key="encoding" state={state} />],
    [
      (!summary && error?.field !== "encoding") || isMostlyWrong,
      <Columns key="columns" state={state} layout={layout} />,
    ],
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
    <div className="stack" onChange={live.refresh}>
      {live.summary && <Outcome summary={live.summary} isLive={live.isLive} />}
      {summary && <Errors {...summary} />}
      {those(true)}
      {live.summary && <Questions questions={live.summary.questions} choices={choices} />}
      {live.summary?.groups.map((shown) => (
        <Group key={shown.group} shown={shown} choice={choices.ticks?.[shown.group]} />
      ))}
      <ImportButton
        state={{ ...state, summary: live.summary }}
        isLive={live.isLive && !live.isStale}
        hasMail={hasMail}
      />
      {live.summary && <QuietRows {...live.summary} />}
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
