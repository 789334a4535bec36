import type { ReactNode } from "react";
import type { ChangePreview } from "~/auth.server";
import { Checkbox } from "~/forms/choice-fields";
import { listOf } from "~/text";

export function Points({ preview }: { preview: ChangePreview }): ReactNode {
  return (
    <ul className="points">
      {preview.points.map((point) => (
        <li key={point}>{point}</li>
      ))}
    </ul>
  );
}

/** For a reactivation, which alone does not let in anyone whose last day has passed. */
export function ClearLastDay({ previews }: { previews: ChangePreview[] }): ReactNode {
  const names = previews.filter((each) => each.isPastLastDay).map(({ user }) => user.name);
  if (names.length === 0) return null;
  const label = `Also clear the last day of ${listOf(names, 10)}, so that it does not keep them out`;
  return <Checkbox name="clearLastDay" label={label} />;
}
