import type { Words } from "~/languages/i18n";
import { canMail, findNthLatestLinks, queueMail } from "~/mail/outbox";
import { confirmEmailLetter, invitationLetter, resetLetter } from "~/mail/templates";
import { HOUR_MS } from "~/platform/durations";
import { describeLifetime, expiryOf } from "../lifetimes";
import { tooManyAttempts } from "../lockout/allowances";
import type { Person } from "../users/model";
import { createLinks, endLinks, markLinksShown } from "./tokens";

const LINKS_PER_HOUR = 3;
export const LINK_LIMIT_MESSAGE: Words = (i18n) =>
  i18n.t("That address has had {count, plural, one {# link} other {# links}} this hour", {
    count: LINKS_PER_HOUR,
  });

const LETTERS = {
  "reset-password": resetLetter,
  invitation: invitationLetter,
  "confirm-email": confirmEmailLetter,
};

type MailedPurpose = keyof typeof LETTERS;

/** How many seconds each of these addresses must wait for another link, if it must. Forgot password has a limit of its own. */
export async function findLinkRetryDelays(recipients: string[]): Promise<Map<string, number>> {
  const since = new Date(Date.now() - HOUR_MS);
  const full = await findNthLatestLinks(recipients.filter(canMail), LINKS_PER_HOUR, since);
  return new Map(full.map(({ recipient, at }) => [recipient, (+at - +since) / 1000]));
}

export async function requireUnderLinkLimit(recipient: string): Promise<void> {
  const wait = (await findLinkRetryDelays([recipient])).get(recipient);
  if (wait) throw tooManyAttempts("mailed links", wait, { cause: LINK_LIMIT_MESSAGE });
}

interface Options {
  /** The admin who sends the link, for the mail to name. */
  from?: Person | null;
  /** The sender will be shown any link that cannot be mailed. */
  isShown?: boolean;
  newEmail?: string;
  /** Leaves the person's earlier links for this purpose good. */
  keepsEarlier?: boolean;
}

/** Returns each person's link only where it cannot be mailed, for an admin to hand over. */
export async function mailLinks(
  purpose: MailedPurpose,
  people: Person[],
  { from, isShown, newEmail, keepsEarlier }: Options = {},
): Promise<(string | undefined)[]> {
  if (!keepsEarlier)
    await endLinks(
      people.map(({ id }) => id),
      purpose,
    );
  const urls = await createLinks(purpose, people, newEmail);
  const byHand = people.filter(({ email }) => !canMail(email));
  if (from && isShown && byHand.length > 0) await markLinksShown(purpose, byHand, from.id);
  const lifetime: Words = (i18n) => describeLifetime(purpose, i18n);
  const life = { expiresAt: expiryOf(purpose), lifetime };
  await queueMail(
    people.map((person, at) => ({
      userId: person.id,
      to: newEmail ?? person.email,
      letter: LETTERS[purpose](person, { url: urls[at] ?? "", ...life }, from?.name),
      giveUpAt: life.expiresAt,
    })),
  );
  return people.map(({ email }, at) => (canMail(newEmail ?? email) ? undefined : urls[at]));
}

export async function mailLink(
  purpose: MailedPurpose,
  person: Person,
  options?: Options,
): Promise<string | undefined> {
  return (await mailLinks(purpose, [person], options))[0];
}
