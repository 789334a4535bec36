import { seal, unseal } from "~/platform/crypto";
import { sessionDigest } from "~/platform/http/cookies";
import { TOKEN_FIELD } from "./page-state";

/** Every form carries one, encrypted. It shows which page a post came from, and who had that page open. */
export interface FormToken {
  userId?: string;
  /** A digest of the session cookie that the page was opened with. */
  session?: string;
}

/** No two tokens are the same, as the encryption is randomised. That is how a second press is recognised. */
export function newFormToken(userId: string | undefined): string {
  const session = userId && sessionDigest();
  return seal("ticket", { userId, session } satisfies FormToken);
}

export function formTokenOf(form: FormData): FormToken | undefined {
  return unseal<FormToken>("ticket", String(form.get(TOKEN_FIELD) ?? ""));
}
