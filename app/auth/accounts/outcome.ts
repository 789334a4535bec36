import { formatDay } from "~/platform/time";
import { countOf, listOf } from "~/text";
import type { EndedCredential } from "../endings";
import { isPassedOn } from "../shown-email";
import type { UserStatus } from "../statuses";
import type { Account } from "../users/model";
import { isShutOut, statusOf } from "../users/status";

const MAX_NAMED = 50;

/** Marks the place in a sentence where names will go. No stored text can hold this character. */
const WHO = "\0";

/** A sentence with the placeholder `WHO` in it, and the id of the user to name there. */
export type SentenceAboutUser = [sentence: string, userId: string];

export function describeSignInAbility(person: Account): SentenceAboutUser {
  const lastDay = person.accessEndsOn && formatDay(person.accessEndsOn);
  const wayBack = isShutOut(person)
    ? "a temporary password or a link from an admin"
    : "an invitation";
  const needs = isPassedOn(person.email) ? `a new email, and ${wayBack}` : wayBack;
  const alsoNeeds = person.hasPassword ? "" : `. They have no password, so they also need ${needs}`;
  const sentences: Record<UserStatus, string> = {
    active: person.mustChangePassword ? "can sign in with a temporary password" : "can sign in",
    locked: "can sign in once the lock for wrong passwords is lifted",
    invited: "can sign in after accepting the invitation",
    invitation_expired: "cannot sign in without a new invitation",
    not_invited: `cannot sign in without ${needs}`,
    access_ended: `cannot sign in, as the last day of access was ${lastDay}${alsoNeeds}`,
    deactivated: `cannot sign in until reactivated${alsoNeeds}`,
  };
  return [`${WHO} ${sentences[statusOf(person)]}.`, person.id];
}

function describeEnding(
  { what, newEmail, shownTo, isDeferred }: EndedCredential,
  ends: string,
): string {
  const thing = {
    invitation: `the invitation that ${WHO} had`,
    "reset-password": `the reset link that ${WHO} had`,
    "temporary-password": `the temporary password that ${WHO} had`,
    "confirm-email": `the change of email to ${newEmail} that ${WHO} had asked for`,
  }[what as string];
  if (isDeferred) return `When ${shownTo}'s last day ends, so does ${thing}.`;
  return `This ${ends} ${thing}${shownTo ? `, because ${shownTo} has seen it` : ""}.`;
}

export function describeEndedCredentials(
  endings: EndedCredential[],
  isDone: boolean,
): SentenceAboutUser[] {
  const [ends, signs] = isDone ? ["ended", "signed"] : ["ends", "signs"];
  const devices = new Map<string, number>();
  const others: SentenceAboutUser[] = [];
  for (const ending of endings) {
    const { what, userId } = ending;
    if (what === "session") devices.set(userId, (devices.get(userId) ?? 0) + 1);
    else others.push([describeEnding(ending, ends), userId]);
  }
  const signedOut = [...devices].map(
    ([userId, count]): SentenceAboutUser => [
      `This ${signs} ${WHO} out on ${countOf(count, "device")}.`,
      userId,
    ],
  );
  return [...signedOut, ...others];
}

/** Says each sentence once, for all the people of whom it is true. `selfId` is called "you". */
export function groupIntoSentences(
  facts: SentenceAboutUser[],
  people: Map<string, Account>,
  selfId: string | undefined,
): string[] {
  const groups = new Map<string, Set<string>>();
  for (const [sentence, id] of facts)
    groups.set(sentence, (groups.get(sentence) ?? new Set()).add(id));
  return [...groups].map(([sentence, ids]) => {
    const names = [...ids].map((id) => (id === selfId ? "you" : (people.get(id)?.name ?? "")));
    return sentence.replace(WHO, () => listOf(names, MAX_NAMED)).replace(/^you\b/, "You");
  });
}
