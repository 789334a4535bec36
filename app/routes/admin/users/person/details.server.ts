import type { z } from "zod";
import { editFrom, FIELD_NAMES } from "~/auth/person";
import { asFormValue, isSameValue } from "~/auth/stale-edit";
import { getAttention, getUser, requireUser, updateUser } from "~/auth.server";
import { FormError, FormQuestion } from "~/forms/submit.server";
import type { detailsFormSchema } from "./details";

type Details = z.output<typeof detailsFormSchema>;

/** Refuses a mailing button while the form shows anything other than what is saved. */
export async function requireSaved(id: string, { seen, ...typed }: Details): Promise<void> {
  const { email } = await getUser(id);
  if (typed.email !== email) {
    throw new FormError(
      `Nothing was sent, as the saved address is ${email}. Save this one first`,
      "email",
    );
  }
  if (
    seen &&
    FIELD_NAMES.some((name) => !isSameValue(asFormValue(typed[name]), seen[name] ?? null))
  ) {
    throw new FormError(
      "Nothing was sent, as you have changes that are not saved. Save them first",
    );
  }
}

/** Asks before admins take Admin from themselves on the page. The last admin is simply refused. */
async function askBeforeSteppingDown(
  id: string,
  { roles, seen, stepDown }: Details,
): Promise<void> {
  const self = await requireUser();
  if (self.id !== id || !seen || stepDown || roles.includes("admin")) return;
  if (!self.accessEndsOn && (await getAttention()).hasOnlyOneAdmin) return;
  throw new FormQuestion("AUTH_INVALID_INPUT", {
    field: "stepDown",
    message:
      "You are taking Admin from yourself. You will lose these pages, and only another admin could give them back.",
  });
}

export async function saveDetails(id: string, details: Details, form: FormData): Promise<void> {
  await askBeforeSteppingDown(id, details);
  await updateUser(id, editFrom(FIELD_NAMES, details, form), details);
}
