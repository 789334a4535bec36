import { messageFor } from "./errors";

const MIN_LENGTH = 8;
const MAX_LENGTH = 128;

/** In UTF-16 units, before normalising: room for any spelling of the longest password. */
export const MAX_TYPED_LENGTH = 1024;

export const PASSWORD_HINT =
  /* i18n */ "At least 8 characters. A few unrelated words make a good one.";

/** The part of the password policy that the browser can check too. */
export function lengthProblem(password: string): string | undefined {
  const characters = [...password.normalize("NFC")].length;
  if (characters < MIN_LENGTH) return messageFor("AUTH_WEAK_PASSWORD");
  if (characters > MAX_LENGTH) return /* i18n */ "Password must be at most 128 characters";
  return undefined;
}
