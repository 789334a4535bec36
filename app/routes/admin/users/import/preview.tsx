// What the file would do, in groups that the admin ticks whole or row by row.

import type { ReactNode } from "react";
import { Checkbox, SelectField } from "~/forms/choice-fields";
import { Field } from "~/forms/fields";
import type { ImportChoices, OfferGroup } from "~/staff-list/choices";
import type { Shown, ShownGroup, ShownOffer, Summary } from "~/staff-list/summary";
import { countOf, countPeople } from "~/text";

interface Wording {
  title: string;
  offer: string;
  badge: string;
  tone: string;
}

const GROUPS: Record<OfferGroup, Wording> = {
  new: { title: "New", offer: "Tick those to create.", badge: "Will be added", tone: "success" },
  left: {
    title: "Has left, and still has access",
    offer: "Tick those to deactivate, or whose last day to set.",
    badge: "Access will end",
    tone: "danger",
  },
  changed: {
    title: "Changed",
    offer: "Tick those to update. An empty cell clears nothing.",
    badge: "Will be updated",
    tone: "info",
  },
  maybeChanged: {
    title: "May have changed",
    offer: "Tick those where the file is right.",
    badge: "Will be updated",
    tone: "info",
  },
  admin: {
    title: "Would gain or lose Admin",
    offer: "Tick only those that you mean to change.",
    badge: "Will be changed",
    tone: "warning",
  },
  back: {
    title: "Back again, with a closed account",
    offer: "Tick those to reactivate. Their old password works again, unless their email changes.",
    badge: "Will be reactivated",
    tone: "success",
  },
  missing: {
    title: "Has access, and is not in the file",
    offer: "Tick those to deactivate.",
    badge: "Access will end",
    tone: "danger",
  },
};

export function More({
  items,
  total,
  children,
}: Shown<unknown> & { children?: ReactNode }): ReactNode {
  return (
    total > items.length && (
      <p className="hint">
        And {countOf(total - items.length, "more", "more")}. {children}
      </p>
    )
  );
}

function OfferRow({ offer }: { offer: ShownOffer }): ReactNode {
  const { key, group, name, email, line, doubt, details, isTicked } = offer;
  return (
    <li className="offer">
      <Checkbox
        name="offer"
        value={key}
        label={name}
        defaultChecked={isTicked}
        aria-describedby={key}
      />
      <span className={`badge ${GROUPS[group].tone}`}>{GROUPS[group].badge}</span>
      <p id={key} className="hint">
        {[line && `Line ${line}`, email, ...details].filter(Boolean).join(" · ")}
        {doubt && <strong className="doubt">{` ${doubt}.`}</strong>}
      </p>
    </li>
  );
}

export function Group({ shown, choice }: { shown: ShownGroup; choice?: boolean }): ReactNode {
  const { group, items, total, tickedUnseen } = shown;
  const { title, offer } = GROUPS[group];
  const standing = group === "new" || group === "back" ? "cannot" : "can still";
  const ownTicks = items.filter(({ needsOwnTick }) => needsOwnTick).length;
  const wholeGroup = {
    rows: "Go by the ticks",
    all: ownTicks > 0 ? "All, but admins and doubtful rows only if ticked" : "All",
    none: "None",
  };
  return (
    <section
      className={`card stack offers ${total === 1 || ownTicks === total ? "by-rows" : ""}`}
      aria-labelledby={`title-${group}`}
    >
      <h2 id={`title-${group}`}>{`${title} (${total.toLocaleString("en")})`}</h2>
      <p className="hint">{`${offer} Without a tick, they ${standing} sign in.`}</p>
      <input type="hidden" name={`shown-${group}`} value={items.map(({ key }) => key).join(" ")} />
      <SelectField
        name={`group-${group}`}
        label="For the whole group"
        options={wholeGroup}
        defaultValue={choice === undefined ? "rows" : choice ? "all" : "none"}
      />
      <ul className="rows">
        {items.map((each) => (
          <OfferRow key={each.key} offer={each} />
        ))}
      </ul>
      <More items={items} total={total}>
        {tickedUnseen === total - items.length
          ? "They count as ticked."
          : `Of those, ${tickedUnseen.toLocaleString("en")} count as ticked.`}
      </More>
    </section>
  );
}

export function Errors({ errors }: Summary): ReactNode {
  if (errors.total === 0) return null;
  return (
    <section className="card stack" aria-labelledby="errors">
      <h2 id="errors">{`Must be fixed, or left out (${errors.total.toLocaleString("en")})`}</h2>
      <ul className="rows">
        {errors.items.map(({ line, name, email, reason }) => (
          <li key={line}>
            <div>
              <p>
                <span className="hint">Line {line}</span> <strong>{name}</strong>{" "}
                <span className="hint">{email}</span>
              </p>
              <p className="trouble">{reason}</p>
              <Checkbox name="skip" value={line} label={`Leave out line ${line}`} />
            </div>
          </li>
        ))}
      </ul>
      <More {...errors} />
    </section>
  );
}

export function QuietRows({ unchanged, leavers, remarks }: Summary): ReactNode {
  if (unchanged + leavers.total + remarks.total === 0) return null;
  return (
    <section className="card stack" aria-labelledby="rows">
      <h2 id="rows">Left as they are</h2>
      {remarks.total > 0 && (
        <ul className="points">
          {remarks.items.map((remark) => (
            <li key={remark}>{remark}</li>
          ))}
        </ul>
      )}
      <More {...remarks} />
      {unchanged > 0 && <p>{`Already right: ${countPeople(unchanged)}.`}</p>}
      {leavers.total > 0 && (
        <details>
          <summary>{`Skipped: has left (${leavers.total.toLocaleString("en")})`}</summary>
          <ul className="points hint">
            {leavers.items.map(({ line, name, reason }) => (
              <li key={line}>{`Line ${line}: ${name}. ${reason}`}</li>
            ))}
          </ul>
          <More {...leavers} />
        </details>
      )}
    </section>
  );
}

export function RowsToLeaveOut({ choices }: { choices: ImportChoices }): ReactNode {
  return (
    <div className="card">
      <Field id="skip" label="Rows to leave out" hint="Their line numbers, such as 3, 17.">
        <input
          id="skip"
          name="skip"
          aria-describedby="skip-hint"
          defaultValue={choices.skipRows?.join(", ")}
          autoComplete="off"
        />
      </Field>
    </div>
  );
}
