// What people may do to their own account. Changing its password is in `passwords/change.ts`.

import type { Language } from "~/languages/names";
import { isMadeUp } from "~/mail/outbox";
import { hasChoiceOfLanguage, i18nFor, rememberLanguage } from "~/platform/language";
import { requestContext } from "~/platform/runtime/context";
import { invalidInput } from "../errors";
import { parseInput } from "../fields";
import { isInPasswordGracePeriod, requireUser } from "../guards/require";
import { consumeLink, invalidLink, lockLink } from "../links/tokens";
import { confirmPassword, lockConfirmedUser, lockOwnAccount } from "../passwords/confirm";
import {
  newPersonSchema,
  parsePersonEdit,
  SELF_EDITABLE_FIELDS,
  type UpdateUserDTO,
} from "../person";
import { clearSessionCache, getSession } from "../sessions/current";
import { signOutUnlessOwner } from "../sign-in/link-owner";
import { toUser, type User } from "../users/model";
import { accountTransaction, lockUser } from "../users/store";
import { type Device, devicesOf, endDevices } from "./devices";
import { applyEdit, refuseStaleEdit, type UpdateOptions } from "./edit";
import { askToConfirmEmail } from "./email-change";

export async function updateProfile(
  data: Pick<UpdateUserDTO, (typeof SELF_EDITABLE_FIELDS)[number]>,
  options: UpdateOptions = {},
): Promise<User> {
  const { id } = await requireUser();
  const edit = parsePersonEdit(SELF_EDITABLE_FIELDS, data);
  const updated = await accountTransaction(async () => {
    const person = await lockOwnAccount(id);
    refuseStaleEdit(person, edit, options);
    return applyEdit(person, person, edit);
  });
  clearSessionCache();
  return toUser(updated);
}

/** Starts a change of email. Nothing changes until the link mailed to the new address is used. */
export async function requestEmailChange(input: {
  email: string;
  currentPassword: string;
}): Promise<void> {
  const user = await requireUser();
  const { email } = parseInput(newPersonSchema.pick({ email: true }), input);
  const confirmedHash = await confirmPassword(user, input.currentPassword);
  if (email === user.email) throw invalidInput(/* i18n */ "That is already your email", "email");
  if (isMadeUp(email))
    throw invalidInput(/* i18n */ "That address cannot be mailed. Ask an admin to set it", "email");

  await accountTransaction(async () =>
    askToConfirmEmail(await lockConfirmedUser(user.id, confirmedHash), email),
  );
  clearSessionCache();
}

export async function confirmEmailChange(token: string): Promise<void> {
  const owner = await accountTransaction(async () => {
    const { owner, newEmail } = await lockLink("confirm-email", token);
    if (!newEmail) throw invalidLink("confirm-email");
    await consumeLink("confirm-email", token);
    return applyEdit(owner, owner, { email: newEmail });
  });
  await signOutUnlessOwner(owner);
}

export async function listOwnDevices(): Promise<{
  devices: Device[];
  endingNeedsPassword: boolean;
}> {
  const { id } = await requireUser();
  const [devices, isRecent] = await Promise.all([devicesOf(id), isInPasswordGracePeriod()]);
  return { devices, endingNeedsPassword: !isRecent };
}

/** Ending sessions needs a recent password, so that a borrowed browser cannot sign its owner out elsewhere. */
export async function endOwnSessions(which: {
  sessionId?: string;
  currentPassword?: string;
}): Promise<void> {
  const user = await requireUser();
  if (!(await isInPasswordGracePeriod())) await confirmPassword(user, which.currentPassword);
  await accountTransaction(async () =>
    endDevices(user, await lockOwnAccount(user.id), which.sessionId),
  );
}

export async function saveLanguage(id: string, language: Language): Promise<void> {
  await accountTransaction(async () => {
    const person = await lockUser(id);
    await applyEdit(person, person, { language });
  });
}

/** The language switch. It sets the language of whoever the page is for: a link's owner, the signed-in person, or this browser. */
export async function chooseLanguage(chosen: string): Promise<void> {
  const { language } = i18nFor(chosen);
  if (!hasChoiceOfLanguage() || language !== chosen) return;
  const { linkOwner } = requestContext();
  const id = linkOwner?.id ?? (await getSession())?.user.id;
  if (!linkOwner) rememberLanguage(language);
  if (!id) return;
  await saveLanguage(id, language);
  if (linkOwner) linkOwner.language = language;
  clearSessionCache();
  await getSession();
}
