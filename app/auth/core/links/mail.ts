import { isMailSetUp, linksMailedSince, queueMail } from "~/mail/outbox";
import { confirmEmailLetter, invitationLetter, resetLetter } from "~/mail/templates";
import { HOUR_MS } from "~/platform/durations";
import { tooManyAttempts } from "../throttle/allowances";

import type { Person } from "../users/model";
import { expiryOf, issueLink, newLink, storeLinks } from "./tokens";

export const LINKS_PER_HOUR = 3;

const LETTERS = {
  "reset-password": resetLetter,
  invitation: invitationLetter,
  "confirm-email": confirmEmailLetter,
};

type MailedPurpose = keyof typeof LETTERS;

/** Counted from the outbox itself, so it covers every kind of link and every sender. */
export async function secondsUntilNextLink(recipient: string): Promise<number> {
  const mailed = await linksMailedSince(recipient, new Date(Date.now() - HOUR_MS));
  const oldestCounted = mailed[LINKS_PER_HOUR - 1];
  return oldestCounted ? (oldestCounted.getTime() + HOUR_MS - Date.now()) / 1000 : 0;
}

export async function requireLinkAllowance(recipient: string): Promise<void> {
  const wait = await secondsUntilNextLink(recipient);
  if (wait > 0) {
    throw tooManyAttempts("mailed links", wait, "That address has had 3 links this hour");
  }
}

function envelope(purpose: MailedPurpose, person: Person, url: string, to = person.email) {
  return {
    userId: person.id,
    to,
    letter: LETTERS[purpose](person.name, url),
    giveUpAt: expiryOf(purpose),
  };
}

/** Returns the link only where mail is not set up, for an admin to hand over. */
export async function mailLink(
  purpose: MailedPurpose,
  person: Person,
  newEmail?: string,
): Promise<string | undefined> {
  const url = await issueLink(purpose, person.id, newEmail);
  await queueMail([envelope(purpose, person, url, newEmail)]);
  return isMailSetUp() ? undefined : url;
}

/** For people who were just created, and so have no earlier link to replace. */
export async function mailFirstInvitations(people: Person[]): Promise<void> {
  const invitations = people.map((person) => ({ person, ...newLink("invitation", person.id) }));
  await storeLinks(invitations);
  await queueMail(invitations.map(({ person, url }) => envelope("invitation", person, url)));
}
