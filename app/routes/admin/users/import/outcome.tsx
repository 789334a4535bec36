// What the import will do. Only scripts can follow the ticks, so without them nothing is promised.

import type { ReactNode } from "react";
import type { Summary } from "~/staff-list/summary";
import { countOf, countPeople } from "~/text";

function describeTicked({ added, closed, changed }: Summary, isLive: boolean): (string | false)[] {
  if (!isLive) {
    return [
      added.count > 0 && `Ticked to be added: ${added.names}.`,
      closed.count > 0 && `Ticked to be closed: ${closed.names}.`,
      changed.count > 0 && `Ticked to be changed: ${changed.names}.`,
    ];
  }
  return [
    added.count > 0 && `${countPeople(added.count)} will be added: ${added.names}.`,
    closed.count > 0 && `${countOf(closed.count, "account")} will be closed: ${closed.names}.`,
    changed.count > 0 && `${countOf(changed.count, "account")} will be changed: ${changed.names}.`,
  ];
}

function describePlan(summary: Summary, isLive: boolean): string[] {
  const { errors, lacking, questions, groups } = summary;
  if (errors.total > 0)
    return [
      `${countOf(errors.total, "row")} must be fixed or left out before anything is imported.`,
    ];
  const sentences = [
    ...describeTicked(summary, isLive),
    questions.open > 0 && `Say below who is who in ${countOf(questions.open, "row")}.`,
    lacking.role > 0 && "Choose the new people's roles below.",
    lacking.status > 0 && `Say below what the status of ${countPeople(lacking.status)} means.`,
  ].filter((sentence) => sentence !== false);
  if (sentences.length > 0) return sentences;
  return [
    isLive || groups.length === 0
      ? "As things are ticked, nothing will change."
      : "Nothing is ticked yet.",
  ];
}

export function Outcome({ summary, isLive }: { summary: Summary; isLive: boolean }): ReactNode {
  const { errors, groups, notes, withoutEmail } = summary;
  return (
    <div className={`notice ${errors.total > 0 ? "danger" : "info"}`} role="status">
      {describePlan(summary, isLive).map((sentence) => (
        <p key={sentence}>
          <strong>{sentence}</strong>
        </p>
      ))}
      {!isLive && groups.length > 0 && errors.total === 0 && (
        <p>Those are the first ticks. If you change them, the import goes by yours.</p>
      )}
      {withoutEmail > 0 && <p>Rows with no email address are left out, and named below.</p>}
      {notes.map((note) => (
        <p key={note} className="hint">
          {note}
        </p>
      ))}
    </div>
  );
}
