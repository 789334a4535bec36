import type { Submission, SubmissionResult } from "@conform-to/react";
import { parseWithZod } from "@conform-to/zod/v4";
import { data } from "react-router";
import type { z } from "zod";
import { AuthError, isAuthError } from "~/auth.server";
import { HttpError } from "~/platform/http/http-error";
import { addResponseHeader } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { catchUp } from "./seen";

/** What a refused post hands back to its page. */
export interface Refusal {
  /** For a form with fields: the errors, and the values as typed. */
  form?: SubmissionResult;
  /** For a lone button: why it did not work. */
  problem?: string;
}

export type Answer<Refused = Refusal> = Response | ReturnType<typeof data<Refused>>;

/** Thrown inside `submitForm`, it shows the form again with this message, at `field` if one is named. */
export class FormError extends AuthError {
  constructor(message: string, field?: string) {
    super("AUTH_INVALID_INPUT", { message, field });
  }
}

const SECRET_FIELDS = ["password", "currentPassword"];

/** Conform's own fields. It validates in the browser and never posts them. */
const RESERVED_FIELDS = ["__intent__", "__state__"];

export async function readForm(request: Request): Promise<FormData> {
  if (!request.headers.has("content-type")) return new FormData();
  const form = await request.formData().catch((error) => {
    if (error instanceof HttpError) throw error;
  });
  if (form && !RESERVED_FIELDS.some((name) => form.has(name))) return form;
  log("warn", "Unreadable form");
  throw new HttpError(400, "That was not a form we can read. Go back and try again.");
}

/** Keeps a failure that the page can explain. Any other goes on up to become a redirect or error page. */
export function asRefusal(error: unknown): AuthError {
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

function refuse(submission: Submission<unknown>, error: AuthError, fields: string[]): Answer {
  const { field = "", changes } = error.details ?? {};
  if (error.code === "AUTH_STALE_CHANGE") catchUp(submission.payload, changes);
  const form = submission.reply({
    hideFields: SECRET_FIELDS,
    fieldErrors: { [fields.includes(field) ? field : ""]: [error.message] },
  });
  return data({ form }, error.status);
}

/** Validates a post and runs `act`. A refusal answers 4xx with the form as typed, passwords aside. */
export async function submitForm<Schema extends z.ZodObject>(
  source: Request | FormData,
  schema: Schema,
  act: (values: z.output<Schema>) => Promise<Response>,
): Promise<Answer> {
  const posted = source instanceof FormData ? source : await readForm(source);
  // Only the schema's fields are read, so nothing else can be stored or echoed.
  const fields = Object.keys(schema.shape);
  const known = new FormData();
  for (const [name, value] of posted) if (fields.includes(name)) known.append(name, value);

  const submission = parseWithZod(known, { schema });
  if (submission.status !== "success") {
    log("info", "Form refused", {
      reason: "AUTH_INVALID_INPUT",
      fields: Object.keys(submission.error ?? {}),
    });
    return data({ form: submission.reply({ hideFields: SECRET_FIELDS }) }, 400);
  }
  try {
    return await act(submission.value);
  } catch (error) {
    return refuse(submission, asRefusal(error), fields);
  }
}

/** The same for a button with nothing to fill in. */
export async function submitButton(
  source: Request | FormData,
  act: (form: FormData) => Promise<Response>,
): Promise<Answer> {
  const form = source instanceof FormData ? source : await readForm(source);
  try {
    return await act(form);
  } catch (error) {
    const { message, status } = asRefusal(error);
    return data({ problem: message }, status);
  }
}
