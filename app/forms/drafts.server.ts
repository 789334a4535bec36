import { sessionDigest } from "~/platform/http/cookies";
import { claimDraftsId, DRAFT_SECONDS, findDraftsId } from "~/platform/http/draft-cookie";
import { temporaryValue } from "~/platform/temporary-store";
import { formTokenOf } from "./form-token.server";
import {
  type Draft,
  FORM_NAME_FIELD,
  INTENT_FIELD,
  isSecret,
  RETYPE_FIELD,
  TOKEN_FIELD,
} from "./page-state";

const OWN_FIELDS = [TOKEN_FIELD, FORM_NAME_FIELD, RETYPE_FIELD, INTENT_FIELD, "__state__"];

/** A form on an index route posts to its page's address with `?index` added. */
export function pageAddress({ pathname, searchParams }: URL): string {
  const query = new URLSearchParams(
    [...searchParams].filter(([name, value]) => name !== "index" || value),
  );
  return query.size > 0 ? `${pathname}?${query}` : pathname;
}

/** Drafts belong to one browser, one person and one page. `id` is from a cookie, which their sign-out clears. */
const draftsAt = (id: string, userId: string, url: URL) =>
  temporaryValue<Draft[]>("drafts", id, userId, pageAddress(url));

/** The password fields that were filled in, now or on an earlier try. */
export function typedSecrets(form: FormData): string[] {
  const typed = [...form].flatMap(([name, value]) => (isSecret(name) && value ? name : []));
  return [...new Set([...typed, ...form.getAll(RETYPE_FIELD).map(String)])];
}

function toDraft(form: FormData): Draft {
  const names = [...new Set(form.keys())].filter(
    (name) => !isSecret(name) && !OWN_FIELDS.includes(name),
  );
  const values = names.map((name) => {
    const texts = form.getAll(name).filter((value) => typeof value === "string");
    return [name, texts.length === 1 ? texts[0] : texts];
  });
  return {
    formName: form.get(FORM_NAME_FIELD)?.toString(),
    values: Object.fromEntries(values),
    retype: typedSecrets(form),
    hadFile: [...form.values()].some((value) => typeof value !== "string" && value.size > 0),
  };
}

/**
 * Keeps a form's text for the person whom it was opened for, until they have signed in again. Nothing
 * is kept if this browser has signed out, or changed its session, since the form was opened.
 */
export async function keepDraft(url: URL, form: FormData): Promise<void> {
  const { userId, session } = formTokenOf(form) ?? {};
  if (!userId || session !== sessionDigest()) return;
  const [stored, draft] = [draftsAt(claimDraftsId(userId), userId, url), toDraft(form)];
  const others = (await stored.read())?.filter(({ formName }) => formName !== draft.formName) ?? [];
  await stored.write([...others, draft], DRAFT_SECONDS);
}

/** This person's drafts for this page. They are returned only once. */
export async function takeDrafts(userId: string, url: URL): Promise<Draft[] | undefined> {
  const id = findDraftsId(userId);
  return id ? draftsAt(id, userId, url).take() : undefined;
}
