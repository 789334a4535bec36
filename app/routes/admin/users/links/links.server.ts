// The links are too many for a cookie, so they are stored for a few minutes under the admin's
// session.

import {
  type Invitation,
  keepLiveInvitations,
  listUsers,
  reportChange,
  requireRecentPassword,
  requireUser,
  sendInvitations,
} from "~/auth.server";
import { sessionDigest } from "~/platform/http/cookies";
import { redirectWith } from "~/platform/http/flash";
import { keepTemporarily, readTemporary, type TemporaryPath } from "~/platform/temporary-store";
import { countOf, countPeople, listOf } from "~/text";
import { mailWarning } from "../after-change.server";

export interface LinksToPrint {
  invitations: Invitation[];
  /** How many were mailed, and who was passed over. */
  summary: string;
  list: string;
}

const MAX_NAMED = 10;

const linksPath = async (): Promise<TemporaryPath> => [
  "links",
  (await requireUser()).id,
  sessionDigest(),
];

async function describePassedOver(ids: string[]): Promise<string> {
  if (ids.length === 0) return "";
  const names = (await listUsers({ ids })).map(({ name }) => name.slice(0, 40));
  return `Passed over ${countPeople(ids.length)} with a password, no access, a secured account or 3 links this hour: ${listOf(names, MAX_NAMED)}.`;
}

/** Invites these people, then goes back to the list, or on to any links that could not be mailed. */
export async function inviteAll(ids: string[], list: string): Promise<Response> {
  const { result: invited, points: ended } = await reportChange(() => sendInvitations(ids));
  const invitations = invited.filter(({ link }) => link);
  const mailed = invited.length - invitations.length;
  const summary = [
    mailed > 0 || invited.length === 0 ? `Sent ${countOf(mailed, "invitation")}.` : "",
    await describePassedOver(
      [...new Set(ids)].filter((id) => !invited.some((each) => each.id === id)),
    ),
  ]
    .join(" ")
    .trim();
  const points = [...(mailed > 0 ? await mailWarning() : []), ...ended];
  if (invitations.length === 0) return redirectWith(list, { message: summary, points });
  await keepTemporarily(await linksPath(), { invitations, summary, list });
  return redirectWith("/admin/users/links", { points });
}

export async function readLinksToPrint(): Promise<LinksToPrint | undefined> {
  const [links] = await readTemporary<LinksToPrint>(await linksPath());
  if (!links) return undefined;
  await requireRecentPassword();
  const invitations = await keepLiveInvitations(links.invitations);
  return invitations.length > 0 ? { ...links, invitations } : undefined;
}
