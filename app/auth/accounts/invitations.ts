import { ENGLISH } from "~/languages/i18n";
import { hasAccess } from "~/platform/access";
import { changeAsAdmin, requireMaySeeLinks } from "../admin-change/change";
import { type Actor, recordEvent, recordEvents } from "../audit/record";
import { invalidInput } from "../errors";
import { expiryOf } from "../lifetimes";
import {
  LINKS_USED_UP,
  mailLinks,
  requireLinkAllowance,
  secondsUntilNextLink,
} from "../links/mail";
import { endLinks, lockLink, lockLinkRecipient, requireLink } from "../links/tokens";
import { clearGuesses } from "../lockout/guesses";
import { hashChosenPassword, replacePassword } from "../passwords/change";
import { getPasswordHash, storePasswordHash } from "../passwords/credentials";
import { endSessionOf, endSessionUnlessOf } from "../sign-in/link-owner";
import { startSession } from "../sign-in/sign-in";
import type { Person, User, UserRow } from "../users/model";
import { changeAccount, lockUser, writeUser } from "../users/store";
import { lockSelection } from "./bulk";

export interface Invitation extends Person {
  language?: string;
  /** The link to hand over, if it cannot be mailed. */
  link?: string;
}

async function invite(actor: Actor, people: UserRow[]): Promise<(string | undefined)[]> {
  await requireMaySeeLinks(people);
  for (const person of people)
    await writeUser(person, { invitationExpiresAt: expiryOf("invitation") });
  await recordEvents(people.map((subject) => ({ kind: "invitation_sent", actor, subject })));
  return mailLinks("invitation", people, { from: actor, isShown: true });
}

/** Mails a new invitation in place of any earlier one. Returns it only where it cannot be mailed. */
export function sendInvitation(userId: string): Promise<string | undefined> {
  return changeAsAdmin(async (actor) => {
    const subject = await lockLinkRecipient(userId);
    if (await getPasswordHash(userId)) throw invalidInput(`${subject.name} already has a password`);
    await requireLinkAllowance(subject.email);

    return (await invite(actor, [subject]))[0];
  });
}

export async function reasonNotToInvite(person: UserRow): Promise<string | undefined> {
  if (!hasAccess(person)) return "They have no access";
  if (await getPasswordHash(person.id)) return "They have a password already";
  if (person.securedAt) return "Their account was secured, so let them back in from their own page";
  return (await secondsUntilNextLink(person.email)) > 0 ? ENGLISH.t(LINKS_USED_UP) : undefined;
}

/** Invites many people. It passes over whoever has a password or no access, was secured, or had 3 links this hour. */
export function sendInvitations(userIds: string[]): Promise<Invitation[]> {
  return changeAsAdmin(async (actor) => {
    const people: UserRow[] = [];
    for (const person of await lockSelection(userIds))
      if (!(await reasonNotToInvite(person))) people.push(person);
    const links = await invite(actor, people);
    return people.map(({ id, name, email, language }, at) => ({
      id,
      name,
      email,
      language: language ?? undefined,
      link: links[at],
    }));
  });
}

export function cancelInvitation(userId: string): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const subject = await lockUser(userId);
    if (!subject.invitationExpiresAt) {
      throw invalidInput(`${subject.name} has no invitation to cancel`);
    }

    await writeUser(subject, { invitationExpiresAt: null });
    await endLinks(userId);
    await recordEvent({ kind: "invitation_cancelled", actor, subject });
  });
}

/** Sets the person's first password and signs them in. `shared` is as for `signIn`. */
export async function acceptInvitation(
  token: string,
  password: string,
  { shared }: { shared?: boolean } = {},
): Promise<User> {
  const { owner } = await requireLink("invitation", token);
  const hash = await hashChosenPassword(owner, password, { mayKeepOwn: true });
  await changeAccount(async () => {
    const { owner } = await lockLink("invitation", token);
    await endSessionOf(owner);
    await replacePassword(owner, () => storePasswordHash(owner.id, hash));
    await clearGuesses(owner.email);
    await recordEvent({ kind: "invitation_accepted", actor: owner, subject: owner });
  });
  await endSessionUnlessOf(owner);
  return startSession({ email: owner.email, password, shared }, { knownHash: hash });
}
