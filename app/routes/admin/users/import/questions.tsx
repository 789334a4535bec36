// Rows that may be an account's: both people side by side, and what each answer will do.

import type { ReactNode } from "react";
import { PERSON_FIELDS } from "~/auth/person";
import { describeRoles } from "~/auth/roles";
import { isPassedOn } from "~/auth/shown-email";
import type { Decision } from "~/auth.server";
import { Checkbox } from "~/forms/choice-fields";
import { IDENTIFIERS, type ImportChoices } from "~/staff-list/choices";
import type { Summary } from "~/staff-list/summary";
import { countOf } from "~/text";
import { More } from "./preview";

type IdentityQuestion = NonNullable<Decision["question"]>;

const COMPARED = ["name", "email", "staffNumber", "phone"] as const;

function Person({
  title,
  person,
  agrees,
  standing,
}: {
  title: string;
  person: Partial<Record<(typeof COMPARED)[number], string>>;
  agrees: string[];
  standing: string;
}): ReactNode {
  return (
    <div>
      <h4>{title}</h4>
      <dl>
        {COMPARED.map((field) => (
          <div key={field}>
            <dt>
              {PERSON_FIELDS[field].label}{" "}
              {agrees.includes(field) && <span className="badge info">Same</span>}
            </dt>
            <dd>
              {person[field] && !isPassedOn(person[field]) ? (
                person[field]
              ) : (
                <span className="hint">None</span>
              )}
            </dd>
          </div>
        ))}
        <div>
          <dt>Status</dt>
          <dd>{standing}</dd>
        </div>
      </dl>
    </div>
  );
}

/** Each answer as its value, its label and the sentences that say what it will do. */
function answersTo(
  { name, person }: Decision,
  { candidates, stated, hasLeft, holder }: IdentityQuestion,
) {
  const losesAddress =
    holder &&
    (holder.hasAccess
      ? `The address belongs to ${holder.name} (${describeRoles(holder.roles)}), whose account would be closed, unless another answer gives it a new address`
      : `The address is taken from the closed account of ${holder.name}`);
  const same = candidates.map(({ account, agrees }) => {
    const label = `The same person${candidates.length > 1 ? ` as ${account.name} (${account.email})` : ""}`;
    const [roles, isMoved] = [
      describeRoles(account.roles),
      stated.email && !agrees.includes("email"),
    ];
    const keeps = account.hasAccess
      ? [
          `They keep this account, its password and its roles (${roles})`,
          isMoved && "They are signed out",
        ]
      : [
          `This account is opened again, with its roles (${roles})`,
          isMoved && "They need a new password",
        ];
    const effects = hasLeft
      ? [`${account.name}'s account is closed`]
      : [...keeps, "It takes the row's details", holder?.id !== account.id && losesAddress];
    return { value: account.email, label, effects };
  });
  const roles = person ? ` (${describeRoles(person.roles)})` : "";
  const added = [`${name} gets a new account${roles}, with nobody else's password`, losesAddress];
  return [
    ...same,
    hasLeft
      ? { value: "new", label: "Someone else", effects: ["This row closes no account"] }
      : { value: "new", label: "Someone new", effects: added },
    {
      value: "later",
      label: "Leave it for now",
      effects: ["Nothing changes, and the next import asks again"],
    },
  ];
}

function Question({
  decision,
  question,
  answer,
}: {
  decision: Decision;
  question: IdentityQuestion;
  answer: string | undefined;
}): ReactNode {
  const [{ line, name, email, reason }, { stated, hasLeft, candidates }] = [decision, question];
  const names = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
    new Set(candidates.map(({ account }) => account.name)),
  );
  return (
    <fieldset className="field question">
      <legend>
        <h3>{`Line ${line}: is ${name || email} the same person as ${names}?`}</h3>
      </legend>
      <div className="side-by-side">
        <Person
          title="In the file"
          person={{ ...stated, name, email }}
          agrees={candidates.flatMap(({ agrees }) => agrees)}
          standing={hasLeft ? "Has left" : "Works here"}
        />
        {candidates.map(({ account, agrees }) => (
          <Person
            key={account.email}
            title="The account"
            person={account}
            agrees={agrees}
            standing={`${account.hasAccess ? "Has access" : "Closed"}: ${describeRoles(account.roles)}`}
          />
        ))}
      </div>
      {reason && <p>{`${reason}.`}</p>}
      <div className="described-choices">
        {answersTo(decision, question).map(({ value, label, effects }, at) => (
          <div key={value}>
            <Checkbox
              type="radio"
              name={`who-${line}`}
              value={value}
              label={label}
              defaultChecked={value === answer}
              aria-describedby={`who-${line}-${at}`}
            />
            <span id={`who-${line}-${at}`} className="hint">
              {`${effects.filter(Boolean).join(". ")}.`}
            </span>
          </div>
        ))}
      </div>
    </fieldset>
  );
}

export function Questions({
  questions,
  choices,
}: Pick<Summary, "questions"> & { choices: ImportChoices }): ReactNode {
  if (questions.total === 0) return null;
  return (
    <section className="card stack" aria-labelledby="who">
      <h2 id="who">{`Who is who? (${questions.total.toLocaleString("en")})`}</h2>
      <p className="hint">
        The file does not settle these. Without an answer, nothing changes for that row.
      </p>
      {questions.kinds.map(([kind, count]) => (
        <Checkbox
          key={kind}
          name="sameDespite"
          value={kind}
          label={`In the ${countOf(count, "row")} where only the ${IDENTIFIERS[kind]} differs, it is the same person`}
          defaultChecked={choices.sameDespite?.includes(kind)}
        />
      ))}
      {questions.kinds.length > 0 && (
        <p className="hint">
          That never answers for an admin, and an answer that you give below comes first.
        </p>
      )}
      {questions.items.map(
        (decision) =>
          decision.question && (
            <Question
              key={decision.line}
              decision={decision}
              question={decision.question}
              answer={choices.answers?.[decision.line ?? 0]}
            />
          ),
      )}
      <More {...questions}>The next import asks about any that are left without an answer.</More>
    </section>
  );
}
