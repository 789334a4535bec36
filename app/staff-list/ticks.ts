// Which offers are acted on. The preview runs this in the browser too, to follow the admin's ticks.

import type { ImportChoices } from "./choices";
import type { Offer } from "./offers";

/** What the admin has said of this offer, if anything. */
function choiceOf(offer: Offer, choices: ImportChoices): boolean | undefined {
  const { update, deactivateMissing, ticks = {}, answers = {} } = choices;
  if (offer.isUnlisted && deactivateMissing) return true;
  if (!update && offer.group !== "new") return false;
  const answer = answers[offer.line ?? 0];
  if (answer && offer.answeredBy) return offer.answeredBy.includes(answer);
  if (!update) return undefined;
  const ofGroup = ticks[offer.group] && offer.needsOwnTick ? undefined : ticks[offer.group];
  return ofGroup ?? ticks[offer.key];
}

export function isGuessed(offer: Offer, choices: ImportChoices): boolean {
  const { update, deactivateMissing, asks, suggests } = choices;
  if (!offer.isLikely || asks || choiceOf(offer, choices) !== undefined) return false;
  if (update) return offer.group === "newName" && !suggests;
  return !(deactivateMissing && offer.needsOwnTick);
}

/** Where two ticked offers conflict, a later group in this list wins, and either beats any other group. */
const PRECEDENCE: Offer["group"][] = ["takeOver", "newEmail"];

/** The offers that are ticked. A row gets one answer, and an account is settled by one row. */
export function tickedAmong<Each extends Offer>(offers: Each[], choices: ImportChoices): Each[] {
  const ticked = offers.filter(
    (offer) => choiceOf(offer, choices) ?? (offer.isTickedAtFirst || isGuessed(offer, choices)),
  );
  const settles = ({ answeredBy, takesFrom }: Offer) => answeredBy ?? takesFrom;
  const accountsOf = ({ userId, takesFrom }: Offer) => [userId, takesFrom?.id].filter(Boolean);
  const settledBy = new Map<unknown, Offer>();
  const rank = ({ group }: Offer) => PRECEDENCE.indexOf(group);
  for (const offer of ticked.filter(settles).sort((a, b) => rank(b) - rank(a))) {
    const concerned = [offer.line, ...accountsOf(offer)];
    if (!concerned.some((each) => settledBy.has(each)))
      for (const each of concerned) settledBy.set(each, offer);
  }
  return ticked.filter((offer) =>
    settles(offer)
      ? settledBy.get(offer.line) === offer
      : (settledBy.get(offer.userId) ?? offer).line === offer.line,
  );
}
