// When a button is pressed twice, the browser drops the first response. So the second post changes
// nothing, and gets the stored response of the first.

import { type MiddlewareFunction, redirect } from "react-router";
import { getViewer } from "~/auth.server";
import { digest, keyedDigest } from "~/platform/crypto";
import { latestCookie, readCookie } from "~/platform/http/cookies";
import { setFlash } from "~/platform/http/flash";
import { HttpError } from "~/platform/http/http-error";
import {
  awaitIdempotencyRecord,
  claimIdempotencyKey,
  type IdempotencyRecord,
  releaseIdempotencyKey,
  storeResponse,
  withIdempotencyKey,
} from "~/platform/idempotency";
import { inReadersLanguage } from "~/platform/language";
import { addResponseHeader, requestContext } from "~/platform/runtime/context";
import { log, logError } from "~/platform/runtime/log";
import { keepDraft, pageAddress } from "./drafts.server";
import { formTokenOf } from "./form-token.server";
import { CLEARED_PASSWORDS_FIELD } from "./page-state";
import { peekForm } from "./read-form.server";

interface StoredAnswer {
  status: number;
  headers: [string, string][];
  /** The headers that the request added through its context, which are mostly cookies. */
  addedHeaders: [string, string][];
  startsSession: boolean;
  /** Digests that identify the client before and after the post. Only that client may be given the stored cookies. */
  clients: string[];
}

const ALREADY_SENT =
  /* i18n */ "That form had been sent already, so nothing was done this time. Check how things stand now.";

/** Identifies a client by its session cookie or, with none, by its address and browser. */
function clientDigest(sessionCookie: string | undefined): string {
  const { address, header } = requestContext();
  return digest(sessionCookie || `${address} ${header("user-agent")}`);
}

/** The idempotency key, which is the same for two posts of one form with the same values. A file counts by its name and size. */
function keyOf(url: URL, form: FormData): string {
  const values = [...form]
    .filter(([name]) => name !== CLEARED_PASSWORDS_FIELD)
    .map(([name, value]) => [name, typeof value === "string" ? value : [value.name, value.size]]);
  // A site's page may be cached, and then many visitors have the same token.
  const visitor = requestContext().isSite ? [clientDigest(undefined)] : [];
  return keyedDigest("receipt", JSON.stringify([pageAddress(url), values, ...visitor]));
}

/**
 * Replays the stored response. It returns undefined if that response signed in another client, whose
 * cookie this client must not get.
 */
function replay(
  { answer, isOutdated }: IdempotencyRecord<StoredAnswer>,
  url: URL,
): Response | undefined {
  const isSameClient = answer?.clients.includes(clientDigest(readCookie("session")));
  if (answer?.startsSession && !isSameClient) return undefined;
  log("info", "Second press answered", { path: requestContext().path });
  if (answer && isSameClient)
    for (const header of answer.addedHeaders) addResponseHeader(...header);
  if ((!isSameClient || isOutdated) && !requestContext().isSite)
    setFlash({ ...inReadersLanguage(ALREADY_SENT), tone: "info" });
  return answer ? new Response(null, answer) : redirect(pageAddress(url));
}

/** Returns the stored response to an earlier, identical post, if that post saved its change. */
export async function findStoredResponse(url: URL, form: FormData): Promise<Response | undefined> {
  const record = await awaitIdempotencyRecord<StoredAnswer>(keyOf(url, form));
  return record && replay(record, url);
}

async function keepOutcome(key: string, { status, headers }: Response): Promise<void> {
  // A server error may have come after the change was saved. The idempotency record says whether it
  // was, so the record is kept.
  if (status >= 500) return;
  // An action has succeeded if it redirects, unless the redirect leads to a page that asks for a password.
  const asksForPassword = headers.get("location")?.includes("?redirectTo=");
  if (status < 300 || status >= 400 || asksForPassword) return releaseIdempotencyKey(key);
  const [before, after] = [readCookie("session"), latestCookie("session")];
  await storeResponse(key, {
    status,
    headers: [...headers],
    addedHeaders: requestContext().responseHeaders,
    startsSession: Boolean(after) && after !== before,
    clients: [before, after].map(clientDigest),
  } satisfies StoredAnswer);
}

/** Runs the action for the first post, and answers any repeat with the stored response. */
async function actOnce(url: URL, form: FormData, act: () => Promise<Response>): Promise<Response> {
  const key = keyOf(url, form);
  while (!(await claimIdempotencyKey(key))) {
    const record = await awaitIdempotencyRecord<StoredAnswer>(key);
    if (record) return replay(record, url) ?? act();
  }
  const response = await withIdempotencyKey(key, act);
  // The action has already finished, so a failure to store its response must not replace that response.
  await keepOutcome(key, response).catch((error) =>
    logError("Could not keep a form's answer", error),
  );
  return response;
}

/** Middleware that refuses a form which another person left open, and runs the action once however often the form is sent. */
export function idempotentFormPosts(
  isPublic: (pattern: string) => boolean,
): MiddlewareFunction<Response> {
  return async ({ request, url, pattern }, next) => {
    const form = await peekForm(request);
    const token = form && formTokenOf(form);
    if (!form || !token) return next();
    if (!isPublic(pattern) && token.userId !== (await getViewer()).person?.id) {
      throw new HttpError(
        409,
        /* i18n */ "This form was opened by someone else, so nothing was saved.",
      );
    }
    const response = await actOnce(url, form, next);
    // The session may have ended while the action ran.
    if (response.headers.get("location")?.startsWith("/login?redirectTo="))
      await keepDraft(url, form);
    return response;
  };
}
