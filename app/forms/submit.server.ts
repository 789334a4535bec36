import type { SubmissionResult } from "@conform-to/react";
import { data } from "react-router";
import { z } from "zod";
import type { AuthErrorCode } from "~/auth/errors";
import { AuthError, chooseLanguage, confirmOwnPassword, isAuthError } from "~/auth.server";
import type { I18n, Words } from "~/languages/i18n";
import { getI18n, getLanguage, hasChoiceOfLanguage, i18nFor } from "~/platform/language";
import { addResponseHeader, config, requestContext } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { fromJson } from "~/text";
import { asDatabaseRefusal } from "./database-refusal.server";
import { filledPasswordFields } from "./drafts.server";
import {
  ERRORS_FIELD,
  FORM_NAME_FIELD,
  isPasswordField,
  LANGUAGE_FIELD,
  OWN_PASSWORD_FIELD,
} from "./page-state";
import { parseForm, topLevelFieldOf } from "./parse-form";
import { readForm } from "./read-form.server";
import { limitSeenToFormFields, mergeConcurrentChanges } from "./seen";
import type { FormValues } from "./values";

/** What a refused post hands back to its page. */
export interface Refusal {
  /** The errors and the typed values, for a form with fields. */
  form?: SubmissionResult;
  /** The form's errors in each language on offer, for the language switch. */
  translations?: Translations;
  /** The name of the form that was posted, for a page with several. */
  formName?: string;
  /** `form` now also holds someone else's changes, so the inputs must take its values. */
  isMerged?: boolean;
  /** Why the post was refused, for a button with no fields. */
  problem?: string;
  /** The `intent` of the button that was pressed. */
  intent?: string;
  /** The form must ask for the person's own password, with this message. */
  passwordProblem?: string;
  /** The form has no error, but the person must confirm something in this field before it can be saved. */
  question?: ConfirmationRequest;
  /** The password fields that this refusal empties. If one is sent back empty, the form asks for it once. */
  retype?: string[];
}

const translationsSchema = z.record(
  z.string(),
  z.record(z.string(), z.array(z.string()).nullable()),
);

type Translations = z.output<typeof translationsSchema>;

export interface ConfirmationRequest {
  field: string;
  message: string;
  /** A link that offers an alternative to confirming. */
  link?: { to: string; label: string };
}

export type Answer<Refused = Refusal> = Response | ReturnType<typeof data<Refused>>;

/** Thrown inside `submitForm`, it shows the form again with this message, at `field` if one is named. */
export class FormError extends AuthError {
  constructor(message: string, field?: string) {
    super("AUTH_INVALID_INPUT", { message, field });
  }
}

/** Thrown inside `submitForm`, it shows the form again with a question, and no error. */
export class ConfirmationNeeded extends AuthError {
  readonly question: ConfirmationRequest;

  constructor(code: AuthErrorCode, question: ConfirmationRequest) {
    super(code, { message: question.message });
    this.question = question;
  }
}

const TYPE_IT_AGAIN =
  /* i18n */ "Type the password again. Or, to do without one, send the form once more";

/**
 * Returns an error that a form can show. Any other is thrown on, and becomes a redirect or an error
 * page.
 */
export function formRefusalOrThrow(error: unknown): AuthError {
  if (!isAuthError(error)) throw error;
  const { code } = error;
  const isGuard = [
    "AUTH_UNAUTHORIZED",
    "AUTH_SESSION_EXPIRED",
    "AUTH_FORBIDDEN",
    "AUTH_PASSWORD_CHANGE_REQUIRED",
  ];
  if (isGuard.includes(code) || code === "AUTH_USER_NOT_FOUND") throw error;

  log("info", "Form refused", { reason: code });
  const wait = error.details?.retryAfterSeconds;
  if (wait) addResponseHeader("Retry-After", String(wait));
  return error;
}

/** If the form was sent with the password prompt filled in, checks that password. */
export async function confirmPasswordIfSent(form: FormData): Promise<void> {
  const password = form.get(OWN_PASSWORD_FIELD);
  if (typeof password === "string" && password) await confirmOwnPassword(password);
}

/** If the language switch sent this form, saves the language and returns true. The form's own action must then not run. */
async function switchesLanguage(form: FormData): Promise<boolean> {
  const chosen = form.get(LANGUAGE_FIELD);
  if (chosen) await chooseLanguage(String(chosen));
  return Boolean(chosen);
}

function inEachLanguage(errorsIn: (i18n: I18n) => Translations[string]): Translations | undefined {
  if (!hasChoiceOfLanguage() || !requestContext().isTranslated) return undefined;
  return Object.fromEntries(
    config().LANGUAGES.map((language) => [language, errorsIn(i18nFor(language))]),
  );
}

const messageOf = (error: AuthError) => error.translate(getI18n());

const intentOf = (form: FormData) => form.get("intent")?.toString().slice(0, 100);

function questionOf(error: AuthError): ConfirmationRequest | undefined {
  if (error instanceof ConfirmationNeeded) return error.question;
  return error.code === "AUTH_PASSWORD_NEEDED"
    ? { field: OWN_PASSWORD_FIELD, message: messageOf(error) }
    : undefined;
}

/** What the password prompt should say, if this refusal is about it. */
function passwordProblemOf(error: AuthError): string | undefined {
  return error.details?.field === OWN_PASSWORD_FIELD ? messageOf(error) : undefined;
}

/** Validates a post and runs `act`. A refusal answers 4xx with the form as typed, passwords aside. */
export async function submitForm<Schema extends z.ZodObject>(
  source: Request | FormData,
  schema: Schema,
  act: (values: FormValues<z.output<Schema>>) => Promise<Response>,
): Promise<Answer> {
  const posted = source instanceof FormData ? source : await readForm(source);
  const fields = Object.keys(schema.shape);
  const isOwn = (name: string) => fields.includes(topLevelFieldOf(name));
  const parseIn = (i18n: I18n) => parseForm(posted, schema, i18n, config().TIME_ZONE);
  const submission = parseIn(getI18n());
  const retype = filledPasswordFields(posted).filter(isOwn);
  const hasOwnPasswordField = fields.includes(OWN_PASSWORD_FIELD);

  /** Answers with the form as typed, and with these errors in place of the schema's. */
  function reply(status: number, error: Translations[string], more?: Refusal): Answer {
    const hideFields = [...posted.keys()].filter((name) => isPasswordField(name) && isOwn(name));
    const hasErrors = status !== 200 || Object.keys(error).length > 0;
    const form: SubmissionResult = {
      ...submission.reply({ hideFields }),
      error,
      status: hasErrors ? "error" : undefined,
    };
    const formName = posted.get(FORM_NAME_FIELD)?.toString();
    return data({ form, formName, intent: intentOf(posted), retype, ...more }, status);
  }

  function refuse(status: number, problem?: [field: string, words: Words], more?: Refusal): Answer {
    const errorsIn = (i18n: I18n) => ({
      ...(submission.status === "error" &&
        (i18n === getI18n() ? submission : parseIn(i18n)).reply().error),
      ...(problem && { [problem[0]]: [i18n.t(problem[1])] }),
    });
    return reply(status, errorsIn(getI18n()), { translations: inEachLanguage(errorsIn), ...more });
  }

  if (await switchesLanguage(posted)) {
    const shown = translationsSchema.safeParse(fromJson(String(posted.get(ERRORS_FIELD)))).data;
    const errors = Object.entries(shown?.[getLanguage()] ?? {}).filter(
      ([name]) => name === "" || fields.includes(name),
    );
    return reply(200, Object.fromEntries(errors), {
      translations: errors.length > 0 ? shown : undefined,
    });
  }
  // A button that adds, removes or moves a row only asks for the form again, so no error is shown.
  if (submission.status === undefined) return reply(200, {});
  try {
    if (!hasOwnPasswordField) await confirmPasswordIfSent(posted);
    if (submission.status !== "success") {
      const wrong = Object.keys(submission.error ?? {});
      log("info", "Form refused", { reason: "AUTH_INVALID_INPUT", fields: wrong });
      return refuse(400);
    }
    // A refusal empties password fields. If one comes back empty, ask once whether that was meant.
    const lost = retype.find((name) => name !== OWN_PASSWORD_FIELD && !posted.get(name));
    return lost
      ? refuse(400, [lost, TYPE_IT_AGAIN], { retype: [] })
      : await act(limitSeenToFormFields(submission.value, fields));
  } catch (thrown) {
    const error = formRefusalOrThrow(asDatabaseRefusal(thrown, posted) ?? thrown);
    const passwordProblem = hasOwnPasswordField ? undefined : passwordProblemOf(error);
    const question = questionOf(error);
    if (question && (passwordProblem || error instanceof ConfirmationNeeded))
      return refuse(error.status, undefined, { question, passwordProblem });
    const words: Words = (i18n) => error.translate(i18n);
    if (passwordProblem)
      return refuse(error.status, [OWN_PASSWORD_FIELD, words], { passwordProblem });
    const { field = "", changes } = error.details ?? {};
    const isMerged = error.code === "AUTH_STALE_CHANGE";
    if (isMerged) mergeConcurrentChanges(submission.payload, changes);
    return refuse(error.status, [isOwn(field) ? field : "", words], { isMerged });
  }
}

/** Like `submitForm`, for a button with no fields. */
export async function submitButton(
  source: Request | FormData,
  act: (form: FormData) => Promise<Response>,
): Promise<Answer> {
  const form = source instanceof FormData ? source : await readForm(source);
  if (await switchesLanguage(form)) return data({});
  try {
    await confirmPasswordIfSent(form);
    return await act(form);
  } catch (thrown) {
    const error = formRefusalOrThrow(asDatabaseRefusal(thrown, form) ?? thrown);
    const asked = { passwordProblem: passwordProblemOf(error), question: questionOf(error) };
    return data({ problem: messageOf(error), intent: intentOf(form), ...asked }, error.status);
  }
}
