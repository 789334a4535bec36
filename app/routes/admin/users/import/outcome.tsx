// What the import will do. Only scripts can follow the ticks, so without them nothing is promised.

import type { ReactNode } from "react";
import { addsSomeone } from "~/staff-list/choices";
import { countOf, countPeople } from "~/text";
import type { ShownOffer, Summary } from "./summary.server";

interface Props {
  summary: Summary;
  /** What is ticked just now. Only scripts can tell. */
  ticked?: ShownOffer[];
}

const MAX_NAMED = 5;

export const countIn = (offers: ShownOffer[]): number =>
  offers.reduce((sum, { standsFor = 1 }) => sum + standsFor, 0);

function listNames(
  offers: ShownOffer[],
  nameOf: (offer: ShownOffer) => string,
  most = MAX_NAMED,
): string {
  const named = offers.filter(({ standsFor }) => !standsFor).slice(0, most);
  const rest = countIn(offers) - named.length;
  const more = rest > 0 ? [countOf(rest, "more", "more")] : [];
  return new Intl.ListFormat("en-GB").format([...named.map(nameOf), ...more]);
}

function describeTicked(offers: ShownOffer[], isLive: boolean): (string | false)[] {
  const added = offers.filter(addsSomeone);
  const closed = offers.filter(({ closes }) => closes);
  const changed = offers.filter(
    (offer) => offer.userId !== undefined && (offer.takesFrom || !offer.closes),
  );
  const addedNames = listNames(added, ({ name }) => name);
  const closedNames = listNames(closed, ({ name, takesFrom }) => takesFrom?.name ?? name);
  if (!isLive) {
    return [
      added.length > 0 && `Ticked to be added: ${addedNames}.`,
      closed.length > 0 && `Ticked to be closed: ${closedNames}.`,
      changed.length > 0 && `Ticked to be changed: ${listNames(changed, ({ name }) => name)}.`,
    ];
  }
  return [
    added.length > 0 && `${countPeople(countIn(added))} will be added: ${addedNames}.`,
    closed.length > 0 && `${countOf(countIn(closed), "account")} will be closed: ${closedNames}.`,
    changed.length > 0 && `${countOf(countIn(changed), "change")} will be made to accounts.`,
  ];
}

function describePlan(
  { errors, waiting, questions, offers }: Summary,
  live?: ShownOffer[],
): string[] {
  if (errors.total > 0)
    return [
      `${countOf(errors.total, "row")} must be fixed or left out before anything is imported.`,
    ];
  const sentences = [
    ...describeTicked(live ?? offers.filter(({ isTicked }) => isTicked), live !== undefined),
    questions.total > 0 && `Say below who is who in ${countOf(questions.total, "row")}.`,
    waiting.role > 0 && "Choose the new people's roles below.",
    waiting.status > 0 && `Say below what the status of ${countPeople(waiting.status)} means.`,
  ].filter((sentence) => sentence !== false);
  if (sentences.length > 0) return sentences;
  return [
    live || offers.length === 0
      ? "As things are ticked, nothing will change."
      : "Nothing is ticked yet.",
  ];
}

export function Outcome({ summary, ticked }: Props): ReactNode {
  const { errors, offers, notes, withoutEmail } = summary;
  const caveat = !ticked && offers.length > 0 && errors.total === 0;
  return (
    <div className={`notice ${errors.total > 0 ? "danger" : "info"}`} role="status">
      {describePlan(summary, ticked).map((sentence) => (
        <p key={sentence}>
          <strong>{sentence}</strong>
        </p>
      ))}
      {caveat && <p>Those are the first ticks. If you change them, the import goes by yours.</p>}
      {withoutEmail > 0 && <p>Rows with no email address are left out, and named below.</p>}
      {notes.map((note) => (
        <p key={note} className="hint">
          {note}
        </p>
      ))}
    </div>
  );
}

export function NewAdmins({ summary, ticked }: Props): ReactNode {
  // Without scripts, an answer that has yet to be given may make an admin too.
  const likely = summary.offers.filter((offer) => offer.isTicked || addsSomeone(offer));
  const admins = (ticked ?? likely).filter(({ makesAdmin }) => makesAdmin);
  if (admins.length === 0) return null;
  const names = listNames(admins, ({ name, email }) => `${name} (${email})`, admins.length);
  return (
    <p className="notice warning">{`${ticked ? "" : "If ticked, "}${names} will be ${countIn(admins) > 1 ? "admins" : "an admin"}, able to add and remove anyone.`}</p>
  );
}
