// The page of a link names its owner, and using the link signs anyone else out of that browser.

import { requestContext } from "~/platform/runtime/context";
import { type LinkPurpose, requireLink } from "../links/tokens";
import { getSession, lockBeforeSessionWrite } from "../sessions/current";
import type { UserRow } from "../users/model";
import { endThisSession } from "./sign-out";

export interface LinkOwner {
  name: string;
  email: string;
  language?: string;
  /** Someone else who is signed in here, and whom using the link signs out. */
  displaces?: string;
}

/** Names the link's owner. For a change of email, `email` is the new address. */
export async function getLinkOwner(
  purpose: Exclude<LinkPurpose, "setup">,
  token: string,
): Promise<LinkOwner> {
  const { owner, newEmail } = await requireLink(purpose, token);
  const signedIn = (await getSession())?.user;
  requestContext().linkOwner = { id: owner.id, language: owner.language ?? undefined };
  return {
    name: owner.name,
    email: newEmail ?? owner.email,
    language: owner.language ?? undefined,
    displaces: signedIn && signedIn.id !== owner.id ? signedIn.name : undefined,
  };
}

/** Signs this browser out, if it is the link's owner who is signed in. The caller must hold their lock. */
export async function signOutIfOwner(owner: UserRow): Promise<void> {
  if ((await getSession())?.user.id === owner.id) await endThisSession();
}

/** Signs out anyone else. Call it after the owner's lock is released, as two people's locks are never held together. */
export async function signOutUnlessOwner(owner: UserRow): Promise<void> {
  const current = await getSession();
  if (!current || current.user.id === owner.id) return;
  await lockBeforeSessionWrite();
  await endThisSession();
}
