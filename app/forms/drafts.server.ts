import { storeDraft, takeDrafts } from "~/auth/sessions/drafts";
import { digest } from "~/platform/crypto";
import { formTokenOf, isFormTokenCurrent } from "./form-token.server";
import {
  CLEARED_PASSWORDS_FIELD,
  type Draft,
  FORM_NAME_FIELD,
  INTENT_FIELD,
  isPasswordField,
  TOKEN_FIELD,
} from "./page-state";

const OWN_FIELDS = [
  TOKEN_FIELD,
  FORM_NAME_FIELD,
  CLEARED_PASSWORDS_FIELD,
  INTENT_FIELD,
  "__state__",
];

/** A form on an index route posts to its page's address with `?index` added. */
export function pageAddress({ pathname, searchParams }: URL): string {
  const query = new URLSearchParams(
    [...searchParams].filter(([name, value]) => name !== "index" || value),
  );
  return query.size > 0 ? `${pathname}?${query}` : pathname;
}

/** The password fields that were filled in, now or on an earlier try. */
export function filledPasswordFields(form: FormData): string[] {
  const typed = [...form].flatMap(([name, value]) => (isPasswordField(name) && value ? name : []));
  return [...new Set([...typed, ...form.getAll(CLEARED_PASSWORDS_FIELD).map(String)])];
}

function toDraft(form: FormData): Draft {
  const values = new Map<string, string[]>();
  for (const [name, value] of form) {
    if (isPasswordField(name) || OWN_FIELDS.includes(name) || typeof value !== "string") continue;
    values.get(name)?.push(value) ?? values.set(name, [value]);
  }
  return {
    formName: form.get(FORM_NAME_FIELD)?.toString(),
    values: Object.fromEntries(values),
    retype: filledPasswordFields(form),
    hadFile: [...form.values()].some((value) => typeof value !== "string" && value.size > 0),
  };
}

/**
 * Keeps a form's text for the person whom it was opened for, until they have signed in again. Nothing
 * is kept if this browser has signed out, or changed its session, since the form was opened.
 */
export async function keepDraft(url: URL, form: FormData): Promise<void> {
  const token = formTokenOf(form);
  if (!token?.userId || !isFormTokenCurrent(token)) return;
  const draft = toDraft(form);
  const tab = digest(String(form.get(TOKEN_FIELD)));
  await storeDraft(token.userId, pageAddress(url), { form: draft.formName ?? "", tab, draft });
}

export async function takeDraftsFor(url: URL): Promise<Draft[] | undefined> {
  const drafts = await takeDrafts<Draft>(pageAddress(url));
  return drafts.length > 0 ? drafts : undefined;
}
