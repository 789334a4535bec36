import { ENGLISH } from "~/languages/i18n";
import { hasAccess } from "~/platform/access";
import { getLanguage, hasChoiceOfLanguage } from "~/platform/language";
import { changeAsAdmin, requirePasswordToShowLinks } from "../admin-change/change";
import { type Actor, recordEvent } from "../audit/record";
import { invalidInput } from "../errors";
import { requireAdmin } from "../guards/require";
import {
  findLinkRetryDelays,
  LINK_LIMIT_MESSAGE,
  mailLinks,
  requireUnderLinkLimit,
} from "../links/mail";
import { lockLink, lockLinkRecipient, requireLink } from "../links/tokens";
import { clearGuesses } from "../lockout/guesses";
import { hashChosenPassword, replacePassword } from "../passwords/change";
import { storePasswordHash } from "../passwords/credentials";
import { isPassedOn } from "../shown-email";
import { signOutIfOwner, signOutUnlessOwner } from "../sign-in/link-owner";
import { startSession } from "../sign-in/sign-in";
import type { Account, Person, User } from "../users/model";
import { accountTransaction, lockUser, readAccounts } from "../users/store";
import { lockSelectedUsers } from "./bulk";
import { emptyPlanFor, withAccountValues, withAuditEvent, withInvitation } from "./plan";
import { saveLanguage } from "./profile";
import { savePlan, savePlans } from "./save-plans";

export interface Invitation extends Person {
  language?: string;
  /** The invitation link for an admin to hand over, if it cannot be mailed. */
  link?: string;
  /** In milliseconds since 1970. */
  expiresAt: number;
}

async function invite(actor: Actor, people: Account[]): Promise<Invitation[]> {
  await requirePasswordToShowLinks(people);
  const plans = people.map(emptyPlanFor).map(withInvitation);
  await savePlans(actor, plans);
  const links = await mailLinks("invitation", people, {
    from: actor,
    isShown: true,
    keepsEarlier: true,
  });
  return plans.map(({ after: { id, name, email, language, invitationExpiresAt } }, at) => ({
    id,
    name,
    email,
    language: language ?? undefined,
    link: links[at],
    expiresAt: Number(invitationExpiresAt),
  }));
}

/** Leaves out the invitations that have since been used, cancelled or replaced. */
export async function keepLiveInvitations(invitations: Invitation[]): Promise<Invitation[]> {
  await requireAdmin();
  const accounts = await readAccounts(invitations.map(({ id }) => id));
  const expiries = new Map(
    accounts.map(({ id, invitationExpiresAt }) => [id, Number(invitationExpiresAt)]),
  );
  return invitations.filter(({ id, expiresAt }) => expiries.get(id) === expiresAt);
}

/** Mails a new invitation in place of any earlier one. It returns the link only if the link cannot be mailed. */
export function sendInvitation(userId: string): Promise<string | undefined> {
  return changeAsAdmin(async (actor) => {
    const subject = await lockLinkRecipient(userId);
    if (subject.hasPassword) throw invalidInput(`${subject.name} already has a password`);
    await requireUnderLinkLimit(subject.email);

    return (await invite(actor, [subject]))[0]?.link;
  });
}

/** Says why this person cannot be invited now, if there is a reason. `linkWaits` comes from `findLinkRetryDelays`. */
export function reasonNotToInvite(
  person: Account,
  linkWaits: Map<string, number>,
): string | undefined {
  if (!hasAccess(person)) return "They have no access";
  if (person.hasPassword) return "They have a password already";
  if (isPassedOn(person.email)) return "Give them an email first";
  if (person.securedAt) return "Their account was secured, so let them back in from their own page";
  return linkWaits.has(person.email) ? ENGLISH.t(LINK_LIMIT_MESSAGE) : undefined;
}

/** Invites many people. It passes over whoever has a password or no access, was secured, or had 3 links this hour. */
export function sendInvitations(userIds: string[]): Promise<Invitation[]> {
  return changeAsAdmin(async (actor) => {
    const selected = await lockSelectedUsers(userIds);
    const linkWaits = await findLinkRetryDelays(selected.map(({ email }) => email));
    const people = selected.filter((person) => !reasonNotToInvite(person, linkWaits));
    return invite(actor, people);
  });
}

export function cancelInvitation(userId: string): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const subject = await lockUser(userId);
    if (!subject.invitationExpiresAt) {
      throw invalidInput(`${subject.name} has no invitation to cancel`);
    }

    const cancelled = withAccountValues(
      emptyPlanFor(subject),
      { invitationExpiresAt: null },
      "links",
    );
    await savePlan(actor, withAuditEvent(cancelled, "invitation_cancelled"));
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
  await accountTransaction(async () => {
    const { owner } = await lockLink("invitation", token);
    await signOutIfOwner(owner);
    await replacePassword(owner, () => storePasswordHash(owner.id, hash));
    await clearGuesses([owner.email]);
    // The language of the invitation page becomes the person's own, unless they already have one.
    if (!owner.language && hasChoiceOfLanguage()) await saveLanguage(owner.id, getLanguage());
    await recordEvent({ kind: "invitation_accepted", actor: owner, subject: owner });
  });
  await signOutUnlessOwner(owner);
  return startSession({ email: owner.email, password, shared }, { knownHash: hash });
}
