// A review makes the very change that it is about, and rolls it back. A confirmation watches the
// change as it is made. So neither can say anything but what the change does.
import { isDeepStrictEqual } from "node:util";
import { isPastLastDay } from "~/platform/access";
import { rehearse } from "~/platform/database";
import type { BulkChoice } from "../bulk-changes";
import { watchEndings } from "../endings";
import { invalidInput, isAuthError } from "../errors";
import { requireAdmin } from "../guards/require";
import { setTemporaryPassword } from "../passwords/temporary";
import { getSession } from "../sessions/current";
import { toUser, type User } from "../users/model";
import { lockAdminChanges } from "../users/store";
import { secureUser } from "./activation";
import { changeUsers, checkSelection } from "./bulk";
import { reasonNotToInvite, sendInvitations } from "./invitations";
import { type Fact, factsOf, readStandings, type Standing, toSentences, wayInOf } from "./outcome";

export type PreviewedChange = BulkChoice | "secure" | "temporary-password";

/** What a change would do to one person. */
export interface ChangePreview {
  /** The person as they are now. */
  user: User;
  isChanged: boolean;
  /** Why it cannot be done to them. */
  refusal?: string;
  isPastLastDay: boolean;
  /** Whole sentences: what it would end, and whether they could sign in afterwards. */
  points: string[];
}

async function makeChange(person: Standing, change: PreviewedChange): Promise<unknown> {
  if (change === "secure") return secureUser(person.id);
  if (change === "temporary-password") return setTemporaryPassword(person.id);
  if (change !== "invite") return changeUsers([person.id], change);
  const reason = await reasonNotToInvite(person);
  if (reason) throw invalidInput(reason);
  return sendInvitations([person.id]);
}

async function tryChange(
  before: Standing,
  change: PreviewedChange,
  selfId: string | undefined,
): Promise<ChangePreview> {
  const person = { user: toUser(before), isPastLastDay: isPastLastDay(before) };
  try {
    const { endings } = await watchEndings(() => makeChange(before, change));
    const after = (await readStandings([before.id])).get(before.id) ?? before;
    const points = await toSentences([...factsOf(endings, false), wayInOf(after)], selfId);
    return { ...person, isChanged: !isDeepStrictEqual(before, after), points };
  } catch (error) {
    if (!isAuthError(error, "AUTH_INVALID_INPUT", "AUTH_LAST_ADMIN")) throw error;
    return { ...person, isChanged: false, refusal: error.message, points: [] };
  }
}

/** Says what a change would do to each of these people, and saves nothing. An unknown id is left out. */
export async function previewChange(
  ids: string[],
  change: PreviewedChange,
): Promise<ChangePreview[]> {
  const selfId = (await requireAdmin())?.id;
  checkSelection(ids);
  return rehearse(async () => {
    await lockAdminChanges();
    const people = [...(await readStandings(ids)).values()].filter(({ erasedAt }) => !erasedAt);
    const previews: ChangePreview[] = [];
    // The admin goes last, as they may be giving up the right to change the others.
    for (const person of people.sort((a, b) => Number(a.id === selfId) - Number(b.id === selfId)))
      previews.push(await tryChange(person, change, selfId));
    return previews.sort((a, b) => a.user.name.localeCompare(b.user.name));
  });
}

/**
 * Runs a change, and says in whole sentences which sessions, links and waiting changes of email it
 * ended. An admin may name people, to be told whether each can now sign in.
 */
export async function reportChange<T>(
  change: () => Promise<T>,
  ids: string[] = [],
): Promise<{ result: T; points: string[] }> {
  if (ids.length > 0) await requireAdmin();
  const selfId = (await getSession())?.user.id;
  const { result, endings } = await watchEndings(change);
  const people = ids.length > 0 ? [...(await readStandings(ids)).values()] : [];
  const facts: Fact[] = [...factsOf(endings, true), ...people.map(wayInOf)];
  return { result, points: await toSentences(facts, selfId) };
}
