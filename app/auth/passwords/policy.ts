import { createHash } from "node:crypto";
import type { Words } from "~/languages/i18n";
import { config } from "~/platform/runtime/context";
import { describeError, log } from "~/platform/runtime/log";
import { fold, squash } from "~/text";
import { hashPassword } from "../better-auth/hashing";
import { AuthError } from "../errors";
import { passwordLengthProblem } from "../password-length";
import { ROLE_LABELS } from "../roles";

const RANGE_API = "https://api.pwnedpasswords.com/range/";
const PREFIX_LENGTH = 5;
const TIMEOUT_MS = 2000;

/** Only five characters of the hash leave the server. If the service is down, the password is allowed. */
async function isBreached(password: string): Promise<boolean> {
  const hash = createHash("sha1").update(password.normalize("NFKC")).digest("hex").toUpperCase();
  try {
    const response = await fetch(RANGE_API + hash.slice(0, PREFIX_LENGTH), {
      headers: { "Add-Padding": "true", "User-Agent": "Gatehouse" },
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (!response.ok) throw new Error(`The range API answered ${response.status}`);
    // Padding lines have a count of zero.
    return new RegExp(`^${hash.slice(PREFIX_LENGTH)}:[1-9]`, "m").test(await response.text());
  } catch (error) {
    log("warn", "Breached password check failed", { reason: describeError(error).message });
    return false;
  }
}

const SHORTEST_WORD = 3;
/** With a known word taken out, this many letters and digits must remain. */
const SHORTEST_REMAINDER = 7;
const ONE_SHORT_RUN_REPEATED = /^(.{1,4})\1+$/su;

/** The list of common passwords is of English speakers' choices. */
const PASSWORD_IN_OTHER_LANGUAGES = [
  "contraseña",
  "contrasenya",
  "motdepasse",
  "passwort",
  "kennwort",
  "wachtwoord",
];

interface Owner {
  name: string;
  email: string;
}

let commonPasswords: Promise<Set<string>> | undefined;

async function isCommon(password: string): Promise<boolean> {
  // Loaded at first use: most processes never set a password.
  commonPasswords ??= import("@zxcvbn-ts/language-common").then(
    ({ dictionary }) => new Set(dictionary["passwords-common"]),
  );
  const plain = fold(password);
  return ONE_SHORT_RUN_REPEATED.test(plain) || (await commonPasswords).has(plain.trim());
}

function isLittleMoreThan(password: string, ...sources: string[]): boolean {
  const words = sources
    .flatMap((source) => [source, ...source.split(/[^\p{L}\p{M}\p{N}]+/u)])
    .map(squash)
    .filter((word) => word.length >= SHORTEST_WORD)
    .sort((a, b) => b.length - a.length);
  const whole = squash(password);
  const remainder = words.reduce((rest, word) => rest.replaceAll(word, ""), whole);
  return remainder !== whole && remainder.length < SHORTEST_REMAINDER;
}

async function guessability(password: string, { name, email }: Owner): Promise<Words | undefined> {
  const { APP_NAME: app, CHECK_BREACHED_PASSWORDS } = config();
  if (isLittleMoreThan(password, name))
    return /* i18n */ "That password is too close to the person's name. Try a few unrelated words";
  if (isLittleMoreThan(password, email, email.replace(/@.*/, "")))
    return /* i18n */ "That password is too close to the email address. Try a few unrelated words";
  if (isLittleMoreThan(password, app))
    return (i18n) =>
      i18n.t('That password is too close to "{app}". Try a few unrelated words', { app });
  if (isLittleMoreThan(password, ...PASSWORD_IN_OTHER_LANGUAGES) || (await isCommon(password)))
    return /* i18n */ "That password is too common. Try a few unrelated words";
  if (isLittleMoreThan(password, ...Object.values(ROLE_LABELS)))
    return /* i18n */ "That password is too close to the name of a role. Try a few unrelated words";
  if (CHECK_BREACHED_PASSWORDS && (await isBreached(password)))
    return /* i18n */ "That password has appeared in a data breach. Choose one you have never used elsewhere";
  return undefined;
}

/** The only way to a hash for a new password, so that no path can skip the policy. */
export async function hashNewPassword(password: string, owner: Owner): Promise<string> {
  const problem =
    passwordLengthProblem(password) ??
    (/\p{Cc}/u.test(password)
      ? /* i18n */ "Password cannot contain control characters"
      : undefined) ??
    (await guessability(password, owner));
  if (problem) throw new AuthError("AUTH_WEAK_PASSWORD", { message: problem, field: "password" });
  return hashPassword(password);
}
