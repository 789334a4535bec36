// Tells people what a change to their own account ended. `reportChange` does that for admins, in English.
import { collectEndedCredentials, type EndedCredential } from "~/auth/endings";
import { getViewer, type LinkOwner } from "~/auth.server";
import { getI18n } from "~/platform/language";

const ENDED = {
  invitation: /* i18n */ "This ended the invitation that you had.",
  "reset-password": /* i18n */ "This ended the reset link that you had.",
  "temporary-password": /* i18n */ "This ended the temporary password that you had.",
  "confirm-email": /* i18n */ "This ended the change of email to {email} that you had asked for.",
} as const;

const isEnded = (what: EndedCredential["what"]): what is keyof typeof ENDED => what in ENDED;

/** Runs the change, and returns whole sentences. For a link's page, give the link's owner. */
export async function reportOwnChange(
  change: () => Promise<unknown>,
  owner?: LinkOwner,
): Promise<string[]> {
  const displaced = owner?.displaces && (await getViewer()).person?.id;
  const own = (await collectEndedCredentials(change)).endings.filter(
    ({ userId }) => userId !== displaced,
  );
  const [i18n, count] = [getI18n(), own.filter(({ what }) => what === "session").length];
  const signedOut = i18n.t(
    "This signed you out on {count, plural, one {# device} other {# devices}}.",
    { count },
  );
  const others = own.flatMap(({ what, newEmail }) =>
    isEnded(what) ? i18n.t(ENDED[what], { email: newEmail ?? "" }) : [],
  );
  return [...new Set(count > 0 ? [signedOut, ...others] : others)];
}
