// The parts of the preview where the admin corrects what we guessed.

import type { ReactNode } from "react";
import { ROLE_LABELS, USER_ROLES, type UserRole } from "~/auth/roles";
import { Checkbox, SelectField } from "~/forms/choice-fields";
import { useFieldsInUse } from "~/routes/person-fields";
import { COLUMN_MEANINGS, IMPORT_FIELDS, type ImportField } from "~/staff-list/choices";
import { DATE_ORDERS, ENCODINGS, type Encoding } from "~/staff-list/spreadsheets/options";
import { countPeople } from "~/text";
import { errorAt, type ImportState } from "./state";

export type Layout = NonNullable<ImportState["layout"]>;

/** Past this many, a page of tick-boxes is no help, and "Anyone else" takes the rest. */
const MAX_ASKED = 60;

/** The empty value stands for our guess, which may draw on several columns. */
function columnOptions({ columns, guess }: Layout, field: ImportField): [string, string][] {
  const headingOf = (at: number) => columns[at]?.heading || `Column ${at + 1}`;
  const describe = (positions: number[]) =>
    `${positions.map(headingOf).join(field === "status" ? " and " : " or ")}: ${columns[positions[0] ?? 0]?.sample || "empty"}`;
  const guessed = guess[field];
  const others = [...columns.keys()].filter(
    (at) => (columns[at]?.heading || columns[at]?.sample) && String(guessed) !== String(at),
  );
  return [
    guessed.length > 0 ? ["none", "No column"] : ["", "No column"],
    ...(guessed.length > 0 ? [["", describe(guessed)] satisfies [string, string]] : []),
    ...others.map((at): [string, string] => [String(at), describe([at])]),
  ];
}

export function Sheet({ state, layout }: { state: ImportState; layout: Layout }): ReactNode {
  if (layout.sheets.length < 2) return null;
  return (
    <section className="card stack" aria-labelledby="sheets">
      <h2 id="sheets">Which sheet is the staff list?</h2>
      <input type="hidden" name="shownSheet" value={layout.sheet} />
      <SelectField
        name="sheet"
        label="Sheet"
        options={layout.sheets.map((name): [string, string] => [name, name])}
        defaultValue={layout.sheet}
        error={errorAt(state, "sheet")}
      />
    </section>
  );
}

export function EncodingChoice({ state }: { state: ImportState }): ReactNode {
  const samples = Object.entries(state.encodingSamples ?? {}) as [Encoding, string][];
  if (samples.length === 0) {
    const options = { "": "UTF-8, unless the file says otherwise", ...ENCODINGS };
    return (
      <div className="card">
        <SelectField
          name="encoding"
          label="Encoding"
          options={options}
          defaultValue={state.choices.encoding}
          error={errorAt(state, "encoding")}
        />
      </div>
    );
  }
  return (
    <div className="card">
      <fieldset className="field" id="encoding" tabIndex={-1}>
        <legend>
          <h2>Which of these is spelt rightly?</h2>
        </legend>
        <div>
          {samples.map(([encoding, text]) => (
            <Checkbox
              key={encoding}
              type="radio"
              name="encoding"
              value={encoding}
              label={`${text} · ${ENCODINGS[encoding]}`}
            />
          ))}
        </div>
      </fieldset>
    </div>
  );
}

export function Columns({ state, layout }: { state: ImportState; layout: Layout }): ReactNode {
  const { choices } = state;
  const fields = useFieldsInUse(Object.keys(IMPORT_FIELDS) as ImportField[]);
  const chosenFor = (field: ImportField) =>
    choices.columns?.[field] === null ? "none" : String(choices.columns?.[field] ?? "");
  return (
    <section className="card stack" aria-labelledby="columns">
      <h2 id="columns" tabIndex={-1}>
        Which column is which?
      </h2>
      <div className="pairs">
        {fields.map((field) => (
          <SelectField
            key={field}
            name={`column-${field}`}
            label={IMPORT_FIELDS[field]}
            options={columnOptions(layout, field)}
            defaultValue={chosenFor(field)}
          />
        ))}
      </div>
      <SelectField
        name="dateOrder"
        label="Date order"
        options={{ "": "Work it out from the file", ...DATE_ORDERS }}
        defaultValue={choices.dateOrder}
        error={errorAt(state, "dateOrder")}
      />
    </section>
  );
}

export function Doubts({ state: { doubts = [], choices } }: { state: ImportState }): ReactNode {
  if (doubts.length === 0) return null;
  return (
    <section className="card stack" aria-labelledby="doubts">
      <h2 id="doubts" tabIndex={-1}>
        Do these columns say who has left?
      </h2>
      {doubts.map(({ at, heading, holds, samples }) => (
        <div key={at}>
          <input type="hidden" name="doubt" value={at} />
          <SelectField
            name={`doubt-${at}`}
            label={heading || `Column ${at + 1}`}
            hint={`It holds ${holds}, such as ${samples.join(", ")}.`}
            options={{ "": "Choose", ...COLUMN_MEANINGS }}
            defaultValue={choices.meanings?.[at]}
          />
        </div>
      ))}
    </section>
  );
}

export function Statuses({ state }: { state: ImportState }): ReactNode {
  const { oddStatuses = [], choices } = state;
  if (oddStatuses.length === 0) return null;
  const meanings = { "": "Choose", active: "They work here", left: "They have left" };
  return (
    <section className="card stack" aria-labelledby="statuses">
      <h2 id="statuses">What do these statuses mean?</h2>
      <div className="pairs">
        {oddStatuses.slice(0, MAX_ASKED).map((text, at) => (
          <div key={text}>
            <input type="hidden" name="status" value={text} />
            <SelectField
              name={`status-${at}`}
              label={text}
              options={meanings}
              defaultValue={choices.statuses?.[text]}
            />
          </div>
        ))}
      </div>
    </section>
  );
}

function RoleTicks({
  name,
  legend,
  ticked,
}: {
  name: string;
  legend: ReactNode;
  ticked: UserRole[];
}): ReactNode {
  return (
    <fieldset className="field">
      <legend>{legend}</legend>
      <div className="choices">
        {USER_ROLES.map((role) => (
          <Checkbox
            key={role}
            name={name}
            value={role}
            label={ROLE_LABELS[role]}
            defaultChecked={ticked.includes(role)}
          />
        ))}
      </div>
    </fieldset>
  );
}

export function Titles({ state: { titles = [], choices } }: { state: ImportState }): ReactNode {
  const { everyone, defaultRoles = [] } = choices;
  const asked = everyone
    ? []
    : titles
        .filter(({ text }) => text)
        .sort((a, b) => b.count - a.count)
        .slice(0, MAX_ASKED);
  const hasOthers = asked.length > 0 && (asked.length < titles.length || defaultRoles.length > 0);
  return (
    <section className="card stack" aria-labelledby="titles">
      <h2 id="titles" tabIndex={-1}>
        Which roles do they get?
      </h2>
      {asked.map(({ text, count, roles }, at) => (
        <div key={text}>
          <input type="hidden" name="title" value={text} />
          <RoleTicks
            name={`roles-${at}`}
            ticked={roles}
            legend={
              <>
                {text} <span className="hint">{countPeople(count)}</span>
              </>
            }
          />
        </div>
      ))}
      {hasOthers && <RoleTicks name="defaultRoles" legend="Anyone else" ticked={defaultRoles} />}
      <SelectField
        name="everyone"
        label={asked.length > 0 ? "Or one role for everyone" : "One role for everyone"}
        options={{
          "": titles.some(({ text }) => text) ? "No, go by the file" : "Choose a role",
          ...ROLE_LABELS,
        }}
        defaultValue={everyone}
      />
    </section>
  );
}
