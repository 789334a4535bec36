// A browser drops the answer to the first press of a button when there is a second. So the second
// press does nothing, and is given the answer that the first one got.

import { type MiddlewareFunction, redirect } from "react-router";
import { getViewer } from "~/auth.server";
import { digest, keyedDigest } from "~/platform/crypto";
import { latestCookie, readCookie } from "~/platform/http/cookies";
import { setFlash } from "~/platform/http/flash";
import { HttpError } from "~/platform/http/http-error";
import { inReadersLanguage } from "~/platform/language";
import type { Receipt } from "~/platform/receipts";
import {
  awaitReceipt,
  claimReceipt,
  releaseReceipt,
  storeAnswer,
  withReceipt,
} from "~/platform/receipts";
import { addResponseHeader, requestContext } from "~/platform/runtime/context";
import { log, logError } from "~/platform/runtime/log";
import { keepDraft, pageAddress } from "./drafts.server";
import { formTokenOf } from "./form-token.server";
import { RETYPE_FIELD } from "./page-state";
import { peekForm } from "./read-form.server";

interface StoredAnswer {
  status: number;
  headers: [string, string][];
  /** What the request added to its context's headers: mostly cookies. */
  addedHeaders: [string, string][];
  startsSession: boolean;
  /** Digests of the client that sent the form, before and after the post. Only it may be given the cookies. */
  clients: string[];
}

const ALREADY_SENT =
  /* i18n */ "That form had been sent already, so nothing was done this time. Check how things stand now.";

/** Identifies a client by its session cookie or, with none, by its address and browser. */
function clientDigest(sessionCookie: string | undefined): string {
  const { address, header } = requestContext();
  return digest(sessionCookie || `${address} ${header("user-agent")}`);
}

/** The same for two posts of one page's form with the same values. A file counts by its name and size. */
function keyOf(url: URL, form: FormData): string {
  const values = [...form]
    .filter(([name]) => name !== RETYPE_FIELD)
    .map(([name, value]) => [name, typeof value === "string" ? value : [value.name, value.size]]);
  // A site's page may be cached, and then many visitors have the same token.
  const visitor = requestContext().isSite ? [clientDigest(undefined)] : [];
  return keyedDigest("receipt", JSON.stringify([pageAddress(url), values, ...visitor]));
}

/** Repeats the first press's answer. It is undefined if that signed in another client, whose cookie this one must not get. */
function replay({ answer, isOutdated }: Receipt<StoredAnswer>, url: URL): Response | undefined {
  const isSameClient = answer?.clients.includes(clientDigest(readCookie("session")));
  if (answer?.startsSession && !isSameClient) return undefined;
  log("info", "Second press answered", { path: requestContext().path });
  if (answer && isSameClient)
    for (const header of answer.addedHeaders) addResponseHeader(...header);
  if ((!isSameClient || isOutdated) && !requestContext().isSite)
    setFlash({ ...inReadersLanguage(ALREADY_SENT), tone: "info" });
  return answer ? new Response(null, answer) : redirect(pageAddress(url));
}

/** The answer that this very post has had already, if it was saved. */
export async function findEarlierAnswer(url: URL, form: FormData): Promise<Response | undefined> {
  const receipt = await awaitReceipt<StoredAnswer>(keyOf(url, form));
  return receipt && replay(receipt, url);
}

async function keepOutcome(key: string, { status, headers }: Response): Promise<void> {
  // A server error may have come after the change was saved. The receipt records that, so it is kept.
  if (status >= 500) return;
  // An action says that it succeeded by redirecting, and not to a page that asks for a password.
  const asksForPassword = headers.get("location")?.includes("?redirectTo=");
  if (status < 300 || status >= 400 || asksForPassword) return releaseReceipt(key);
  const [before, after] = [readCookie("session"), latestCookie("session")];
  await storeAnswer(key, {
    status,
    headers: [...headers],
    addedHeaders: requestContext().responseHeaders,
    startsSession: Boolean(after) && after !== before,
    clients: [before, after].map(clientDigest),
  } satisfies StoredAnswer);
}

/** Runs the action for the first press, and answers any later one from its receipt. */
async function actOnce(url: URL, form: FormData, act: () => Promise<Response>): Promise<Response> {
  const key = keyOf(url, form);
  while (!(await claimReceipt(key))) {
    const receipt = await awaitReceipt<StoredAnswer>(key);
    if (receipt) return replay(receipt, url) ?? act();
  }
  const response = await withReceipt(key, act);
  // The action has had its outcome, and a failure here must not replace it.
  await keepOutcome(key, response).catch((error) =>
    logError("Could not keep a form's answer", error),
  );
  return response;
}

/** Refuses a form that the last person here left open, and runs the action once however often it is sent. */
export function actOncePerForm(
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
