import { messageFor } from "./errors";

const MIN_LENGTH = 8;
const MAX_LENGTH = 128;

/** The limit is in UTF-16 units before normalising, so it leaves room for any encoding of the longest password. */
export const MAX_PASSWORD_INPUT_LENGTH = 1024;

export const PASSWORD_HINT =
  /* i18n */ "At least 8 characters. A few unrelated words make a good one.";

/** The part of the password policy that the browser can check too. */
export function passwordLengthProblem(password: string): string | undefined {
  const characters = [...password.normalize("NFC")].length;
  if (characters < MIN_LENGTH) return messageFor("AUTH_WEAK_PASSWORD");
  if (characters > MAX_LENGTH) return /* i18n */ "Password must be at most 128 characters";
  return undefined;
}
