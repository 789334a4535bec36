// Rows that may be an account's: both people side by side, and what each answer will do.

import type { ReactNode } from "react";
import { PERSON_FIELDS } from "~/auth/person";
import type { Offer } from "~/auth.server";
import { Checkbox } from "~/forms/choice-fields";
import { addsSomeone } from "~/staff-list/choices";
import { More, type Preview } from "./preview";
import type { ShownQuestion } from "./summary.server";

type Account = ShownQuestion["accounts"][number];

const COMPARED = ["name", "email", "staffNumber", "phone"] as const;

function Person({
  title,
  person,
  agrees,
  standing,
}: {
  title: string;
  person: Pick<Account, (typeof COMPARED)[number]>;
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
            <dd>{person[field] || <span className="hint">None</span>}</dd>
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

function consequenceOf(offer: Offer, account: Account | undefined): string {
  const { group, name, details, doubt, takesFrom, edit } = offer;
  const whatHappens = addsSomeone(offer)
    ? `${name} gets a new account, with nobody else's password or roles`
    : group === "left"
      ? `${name}'s account is closed`
      : group === "back"
        ? `${name}'s account is opened again`
        : `They keep this account, its password and its roles (${account?.roles})`;
  const isSignedOut = group === "newEmail" && edit?.email;
  return [whatHappens, details.join("; "), isSignedOut && "They are signed out", takesFrom && doubt]
    .filter(Boolean)
    .map((sentence) => `${sentence}.`)
    .join(" ");
}

/** Each answer as its value, its label and what it will do. */
function answersTo({ hasLeft, accounts }: ShownQuestion, offers: Offer[]): string[][] {
  const same = offers.flatMap((offer) => {
    const account = accounts.find(({ email }) => offer.answeredBy?.includes(email));
    if (!account) return [];
    const who = accounts.length > 1 ? ` as ${account.name} (${account.email})` : "";
    return [[account.email, `The same person${who}`, consequenceOf(offer, account)]];
  });
  const added = offers
    .filter(addsSomeone)
    .map((offer) => ["new", "Someone new", consequenceOf(offer, undefined)]);
  return [
    ...same,
    ...(hasLeft ? [["new", "Someone else", "No account is closed."]] : added),
    ["later", "Leave it for now", "Nothing changes, and the next import asks again."],
  ];
}

function Question({
  question,
  offers,
  answer,
}: {
  question: ShownQuestion;
  offers: Offer[];
  answer: string | undefined;
}): ReactNode {
  const { line, name, email, hasLeft, accounts, details } = question;
  const names = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
    new Set(accounts.map((account) => account.name)),
  );
  return (
    <fieldset className="field question">
      <legend>
        <h3>{`Line ${line}: is ${name || email} the same person as ${names}?`}</h3>
      </legend>
      <div className="side-by-side">
        <Person
          title="In the file"
          person={question}
          agrees={accounts.flatMap(({ agrees }) => agrees)}
          standing={hasLeft ? "Has left" : "Works here"}
        />
        {accounts.map((account) => (
          <Person
            key={account.email}
            title="The account"
            person={account}
            agrees={account.agrees}
            standing={`${account.hasAccess ? "Has access" : "Closed"}: ${account.roles}`}
          />
        ))}
      </div>
      {details.length > 0 && <p>{`${details.join(". ")}.`}</p>}
      <div className="described-choices">
        {answersTo(question, offers).map(([value, label = "", consequence], at) => (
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
              {consequence}
            </span>
          </div>
        ))}
      </div>
    </fieldset>
  );
}

export function Questions({ summary, choices }: Preview): ReactNode {
  const { questions, offers } = summary;
  if (questions.total === 0) return null;
  return (
    <section className="card stack" aria-labelledby="who">
      <h2 id="who">{`Who is who? (${questions.total.toLocaleString("en")})`}</h2>
      <p className="hint">
        The file does not settle these. Without an answer, nothing changes for that row.
      </p>
      {questions.items.map((question) => (
        <Question
          key={question.line}
          question={question}
          offers={offers.filter(({ line }) => line === question.line)}
          answer={choices.answers?.[question.line]}
        />
      ))}
      <More {...questions}>Import the list again to be asked about them.</More>
    </section>
  );
}
