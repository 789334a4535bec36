import { FIELD_NAMES } from "~/auth/person";
import { isSameValue } from "~/auth/stale-edit";
import { getAttention, requireUser, type User, updateUser } from "~/auth.server";
import { seenField } from "~/forms/seen";
import { ConfirmationNeeded, FormError } from "~/forms/submit.server";
import type { Flash } from "~/platform/http/flash";
import { tidyEmail } from "~/text";
import { offerTakeOver } from "../take-over.server";
import type { Details } from "./details";

/** These buttons must not mail one address while the page shows another. */
const MAILING = ["invite", "reset-link"];

/**
 * Why a button other than Save must wait, if it came with typing that it would lose. The values are
 * not validated, so that nothing in a stored one can keep an admin from ending someone's access.
 */
export function findUnsaved(user: User, button: string, form: FormData): FormError | undefined {
  if (!form.has("email")) return undefined;
  const isMailing = MAILING.includes(button);
  if (isMailing && tidyEmail(String(form.get("email"))) !== user.email) {
    const message = `Nothing was sent, as the saved address is ${user.email}. Save this one first`;
    return new FormError(message, "email");
  }
  const seen = seenField.safeParse(form.get("seen")).data;
  const isChanged = (name: string) =>
    !isSameValue(form.getAll(name).map(String).filter(Boolean), seen?.[name] ?? null);
  if (!seen || !FIELD_NAMES.some(isChanged)) return undefined;
  return new FormError(
    `Nothing was ${isMailing ? "sent" : "done"}, as you have changes that are not saved. Save them first, or undo them`,
  );
}

/** Asks before admins take Admin from themselves on the page. The last admin is simply refused. */
async function askBeforeSteppingDown(id: string, { roles, stepDown }: Details): Promise<void> {
  const self = await requireUser();
  if (self.id !== id || stepDown || roles.includes("admin")) return;
  if (!self.accessEndsOn && (await getAttention()).hasOnlyOneAdmin) return;
  throw new ConfirmationNeeded("AUTH_INVALID_INPUT", {
    field: "stepDown",
    message:
      "You are taking Admin from yourself. You will lose these pages, and only another admin could give them back.",
  });
}

export async function saveDetails(user: User, details: Details): Promise<Flash> {
  await askBeforeSteppingDown(user.id, details);
  const email = details.email ?? user.email;
  const options = {
    seen: details.seen,
    confirmOwnEmail: true,
    takeOverEmail: details.takeOverEmail,
  };
  const saved = await updateUser(user.id, { ...details, email }, options).catch(offerTakeOver);
  return {
    message:
      saved.email === email
        ? "The changes have been saved."
        : `Check ${email} for a link. Your email changes when you use it. Anything else has been saved.`,
  };
}
