import { getCurrentUser, getMainFindings, hasRole, reportChange, type User } from "~/auth.server";
import { type Flash, redirectWith } from "~/platform/http/flash";
import { homePath } from "~/platform/http/local-path";

export type Confirmation = Flash & { points?: string[] };

/**
 * Makes a change, and redirects to `page` with its confirmation, what it ended, and whether these
 * people can sign in. An admin who has just given up their own access goes to Home or to sign-in.
 */
export async function confirmChange(
  page: string,
  ids: string[],
  change: () => Promise<Confirmation>,
): Promise<Response> {
  const { result, points } = await reportChange(change, ids);
  const flash = { ...result, points: [...(result.points ?? []), ...points] };
  const user = await getCurrentUser();
  if (!user) return redirectWith("/login", flash);
  return redirectWith(hasRole(user, "admin") ? page : homePath(), flash);
}

/** Mail is only queued here. If the last messages were refused, this one cannot be promised. */
export async function mailWarning(): Promise<string[]> {
  const isFailing = (await getMainFindings()).some(
    ({ subject, verdict }) => subject === "mail" && verdict === "broken",
  );
  return isFailing
    ? ["Mail is not getting through just now, so it may not arrive. See System."]
    : [];
}

/** Says that someone's link is being mailed, or else shows it. */
export async function confirmLink(
  user: User,
  what: "invitation" | "reset link",
  link: string | undefined,
): Promise<Confirmation> {
  return link
    ? { message: `Give ${user.name} this ${what}. It will not be shown again.`, link }
    : { message: `The ${what} is on its way to ${user.email}.`, points: await mailWarning() };
}
