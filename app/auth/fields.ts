import { z } from "zod";
import { ENGLISH, type Words } from "~/languages/i18n";
import { findLanguage, LANGUAGE_NAMES } from "~/languages/names";
import { tidy, tidyEmail, tidyStrictly } from "~/text";
import { invalidInput } from "./errors";
import { MAX_PASSWORD_INPUT_LENGTH, passwordLengthProblem } from "./password-length";
import { normalizeRoles, USER_ROLES } from "./roles";

// Zod otherwise tries `new Function`, which the content security policy forbids.
z.config({ jitless: true });

/** Control characters, broken surrogates, and the overrides that make text read backwards. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202d\u202e\u2066-\u2069]/u;

/** Not a space, a lone accent, a blank Braille cell, or anything else that is drawn as nothing. */
const VISIBLE = /[^\s\p{M}\p{C}\p{Default_Ignorable_Code_Point}\u2800]/u;

function lineOfText(max: number, [missing, tooLong, unprintable]: string[], tidied = tidy) {
  return z
    .string(missing)
    .overwrite(tidied)
    .max(max, tooLong)
    .refine((text) => !UNPRINTABLE.test(text), unprintable);
}

export const nameField = lineOfText(200, [
  /* i18n */ "Enter a name",
  /* i18n */ "Name must be at most 200 characters",
  /* i18n */ "Name cannot contain control characters",
]).refine((name) => VISIBLE.test(name), "Enter a name");

/** The untranslated message of a Zod issue. A message with placeholders travels in the issue's `params`. */
export function messageOfIssue(issue: z.core.$ZodIssue): Words {
  return (issue.code === "custom" && issue.params?.words) || issue.message;
}

function refuseOddCharacter(email: string, context: z.RefinementCtx): void {
  const [odd] = /[^\w'+.@-]/u.exec(email) ?? [];
  if (!odd || !email.includes("@") || /[\s\p{C}]/u.test(odd)) return;
  const words: Words = (i18n) =>
    i18n.t('An email address with "{odd}" in it cannot be used to sign in. Enter another', { odd });
  context.addIssue({ code: "custom", message: ENGLISH.t(words), params: { words } });
}

/** The same test as Better Auth applies at sign-in, so any address we store can sign in. */
export const emailField = z
  .string(/* i18n */ "Enter an email address")
  .overwrite(tidyEmail)
  .max(254, /* i18n */ "Email must be at most 254 characters")
  .superRefine(refuseOddCharacter)
  .pipe(z.email(/* i18n */ "Enter an email address like name@example.com"));

/** A stricter check for an address that is about to be stored: mail must be able to reach it. */
export const newEmailField = emailField.refine(
  (email) => !/@.*(-\.|[^.]{64})/.test(email),
  /* i18n */ "The part after the @ is not a possible domain name. Check its spelling",
);

export const phoneField = lineOfText(
  40,
  [
    /* i18n */ "Enter a phone number",
    /* i18n */ "Phone must be at most 40 characters",
    /* i18n */ "Phone cannot contain control characters",
  ],
  tidyStrictly,
).refine(
  (phone) => phone === "" || /\p{Nd}/u.test(phone),
  /* i18n */ "Enter a phone number, like 07700 900123",
);

export const staffNumberField = lineOfText(
  60,
  [
    "Enter a staff number",
    "Staff number must be at most 60 characters",
    "Staff number cannot contain control characters",
  ],
  tidyStrictly,
);

const NOT_A_LANGUAGE = /* i18n */ "Choose from the languages listed";

/** Accepts a language's tag or name, including a language that `LANGUAGES` does not offer yet. */
export const languageField = z
  .string(NOT_A_LANGUAGE)
  .overwrite((text) => findLanguage(text.slice(0, 60)) ?? text.trim())
  .refine((text) => text === "" || Object.hasOwn(LANGUAGE_NAMES, text), NOT_A_LANGUAGE);

export const roleField = z.enum(USER_ROLES, "Choose from the roles listed");

export const rolesField = z
  .array(z.string("Choose from the roles listed"), "Choose at least one role")
  .min(1, "Choose at least one role")
  .refine(
    (names) => names.every((name) => roleField.safeParse(name).success),
    "Choose from the roles listed",
  )
  .transform(normalizeRoles);

export const dayField = z.preprocess(
  (day: string) => (typeof day === "string" ? tidyStrictly(day) : day),
  z.iso
    .date({ error: "Enter a real date, like 2031-03-25", abort: true })
    .refine((day) => day >= "1970" && day < "3000", "Enter a year from 1970 to 2999"),
);

export const currentPasswordField = z
  .string(/* i18n */ "Enter your password")
  .max(MAX_PASSWORD_INPUT_LENGTH, /* i18n */ "That is too long to be your password");

export const newPasswordField = z
  .string(/* i18n */ "Enter a new password")
  .superRefine((password, context) => {
    const problem = passwordLengthProblem(password);
    if (problem) context.addIssue(problem);
  });

/** Checks what a program passed in, as a form would be checked. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw invalidInput(
    issue ? messageOfIssue(issue) : "That value is not valid",
    issue?.path[0]?.toString(),
  );
}

/** A tick box. A browser sends nothing for one that is clear. */
export const checkboxField = z.stringbool(/* i18n */ "Tick the box, or leave it clear").optional();
