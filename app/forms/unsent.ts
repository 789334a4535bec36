// With scripts on, React Router shows the error page when a post fails to arrive, and the typing is
// lost. This middleware keeps the form on the page, and the page says why the post failed.

import { useEffect, useSyncExternalStore } from "react";
import {
  type DataStrategyResult,
  data,
  isRouteErrorResponse,
  type MiddlewareFunction,
  useActionData,
  useNavigation,
} from "react-router";
import type { Words } from "~/languages/i18n";

export interface FailedPost {
  message: Words;
}

const listeners = new Set<() => void>();
let unsent: FailedPost | undefined;

function setUnsent(next: FailedPost | undefined): void {
  unsent = next;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Why the last post did not get through, until the next navigation. */
export function useFailedPost(): FailedPost | undefined {
  const { location, formMethod } = useNavigation();
  useEffect(() => {
    if (location && formMethod !== "POST") setUnsent(undefined);
  }, [location, formMethod]);
  return useSyncExternalStore(
    subscribe,
    () => unsent,
    () => undefined,
  );
}

/**
 * The message for a post that the network, a busy server or a limit on its body stopped. Undefined
 * for any other error, which goes to the error boundary.
 */
function explain(error: unknown): Words | undefined {
  if (!isRouteErrorResponse(error)) {
    // The router hands any other error over inside `data()`.
    const cause = Reflect.get(Object(error), "data") ?? error;
    const isDropped = cause instanceof TypeError || String(cause).includes("Unable to decode");
    return isDropped
      ? /* i18n */ "The connection failed, so this may not have been saved. What you typed is still here, but for any password: check your signal, and send it again."
      : undefined;
  }
  if (error.status >= 502 || error.status === 429) {
    return /* i18n */ "The server is not answering, so this may not have been saved. What you typed is still here, but for any password: wait a little, and send it again.";
  }
  if (error.status !== 408 && error.status !== 413) return undefined;
  const usual =
    error.status === 413 ? /* i18n */ "That is too large" : /* i18n */ "That took too long";
  const cause: string = error.data?.translated ?? error.data?.message ?? usual;
  return (i18n) =>
    i18n.t("{cause}. Nothing was saved.", { cause: i18n.t(cause).replace(/\.$/, "") });
}

/** The page's action data. An import's preview is rendered from it, so a failed post must keep it. */
let shownAnswer: unknown;

/** Notes the page's action data for `keepFormOnFailedPost`, which as middleware cannot read the router's state. */
export function useRetainedActionData(): void {
  const answer = useActionData();
  useEffect(() => {
    shownAnswer = answer;
    return () => {
      shownAnswer = undefined;
    };
  }, [answer]);
}

/** The confirmation message on the page, and the earlier messages that a later post or a failure has made untrue. */
let shownFlash: object | undefined;
const outdatedFlashes = new WeakSet<object>();

/**
 * Returns the flash until the next post or failed request. Neither of those reloads the frame's
 * data, so the flash would otherwise stay.
 */
export function useCurrentFlash<Flash extends object>(flash: Flash | undefined): Flash | undefined {
  useNavigation();
  useEffect(() => {
    shownFlash = flash;
  }, [flash]);
  return flash && outdatedFlashes.has(flash) ? undefined : flash;
}

export const keepFormOnFailedPost: MiddlewareFunction<Record<string, DataStrategyResult>> = async (
  { request },
  next,
) => {
  const isPost = request.method !== "GET";
  if (isPost) setUnsent(undefined);
  const results = await next();
  const hasFailed = Object.values(results).some(({ type }) => type === "error");
  if (shownFlash && (isPost || hasFailed)) outdatedFlashes.add(shownFlash);
  if (!isPost) return;
  for (const [routeId, { type, result }] of Object.entries(results)) {
    const message = type === "error" && !request.signal.aborted && explain(result);
    if (!message) continue;
    setUnsent({ message });
    // The status stops the router from reloading the page's data.
    results[routeId] = { type: "data", result: data(shownAnswer, 503) };
  }
};
