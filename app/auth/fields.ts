import { z } from "zod";
import { tidy, tidyEmail, tidyStrictly } from "~/text";
import { invalidInput } from "./errors";
import { lengthProblem, MAX_TYPED_LENGTH } from "./password-length";
import { normalizeRoles, USER_ROLES } from "./roles";

// Zod otherwise tries `new Function`, which the content security policy forbids.
z.config({ jitless: true });

/** Control characters, broken surrogates, and the overrides that make text read backwards. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202d\u202e\u2066-\u2069]/u;

function lineOfText(label: string, max: number, missing: string, tidied = tidy) {
  return z
    .string(missing)
    .overwrite(tidied)
    .max(max, `${label} must be at most ${max} characters`)
    .refine((text) => !UNPRINTABLE.test(text), `${label} cannot contain control characters`);
}

export const nameField = lineOfText("Name", 200, "Enter a name").min(1, "Enter a name");

const LIKE_AN_EMAIL = "Enter an email address like name@example.com";

function explainEmail(email: string): string {
  const [odd] = /[^\w'+.@-]/u.exec(email) ?? [];
  if (!odd || !email.includes("@") || /[\s\p{C}]/u.test(odd)) return LIKE_AN_EMAIL;
  return `An email address with "${odd}" in it cannot be used to sign in. Enter another`;
}

/** The same test as Better Auth applies at sign-in, so any address we store can sign in. */
export const emailField = z
  .string("Enter an email address")
  .overwrite(tidyEmail)
  .max(254, "Email must be at most 254 characters")
  .pipe(z.email({ error: ({ input }) => explainEmail(String(input)) }));

/** For an address about to be stored: mail must be able to reach it. Older ones may not pass this. */
export const newEmailField = emailField.refine(
  (email) => !/@.*(-\.|[^.]{64})/.test(email),
  "The part after the @ is not a possible domain name. Check its spelling",
);

export const phoneField = lineOfText("Phone", 40, "Enter a phone number", tidyStrictly).refine(
  (phone) => phone === "" || /\p{Nd}/u.test(phone),
  "Enter a phone number, like 07700 900123",
);

export const staffNumberField = lineOfText(
  "Staff number",
  60,
  "Enter a staff number",
  tidyStrictly,
);

export const roleField = z.enum(USER_ROLES, "Choose from the roles listed");

export const rolesField = z
  .array(z.string("Choose from the roles listed"), "Choose at least one role")
  .min(1, "Choose at least one role")
  .refine(
    (names) => names.every((name) => roleField.safeParse(name).success),
    "Choose from the roles listed",
  )
  .transform(normalizeRoles);

export const dayField = z
  .string("Enter a real date, like 2031-03-25")
  .overwrite(tidyStrictly)
  .pipe(z.iso.date("Enter a real date, like 2031-03-25"))
  .refine((day) => day >= "1970" && day < "3000", "Enter a year from 1970 to 2999");

export const currentPasswordField = z
  .string("Enter your password")
  .max(MAX_TYPED_LENGTH, "That is too long to be your password");

export const newPasswordField = z
  .string("Enter a new password")
  .superRefine((password, context) => {
    const problem = lengthProblem(password);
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
  throw invalidInput(issue?.message ?? "That value is not valid", issue?.path[0]?.toString());
}

/** A tick box. A browser sends nothing for one that is clear. */
export const tickField = z.stringbool("Tick the box, or leave it clear").optional();
