// With scripts on, React Router answers a post that never got through with the error page, and the
// typing is gone. Here such a post comes to nothing, and the page says why.
import { useSyncExternalStore } from "react";
import {
  type DataRouter,
  type DataStrategyResult,
  data,
  isRouteErrorResponse,
  type MiddlewareFunction,
} from "react-router";

export interface Unsent {
  message: string;
}

const KEPT = "What you typed is still here";
const listeners = new Set<() => void>();
let unsent: Unsent | undefined;

function setUnsent(next: Unsent | undefined): void {
  unsent = next;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Why the last post did not get through, until the next navigation. */
export function useUnsent(): Unsent | undefined {
  return useSyncExternalStore(
    subscribe,
    () => unsent,
    () => undefined,
  );
}

/** Undefined for an error of the app's own, which is for its error boundary. */
function explain(error: unknown): string | undefined {
  if (!isRouteErrorResponse(error)) {
    // The router hands any other error over inside `data()`.
    const cause = Reflect.get(Object(error), "data") ?? error;
    const isDropped = cause instanceof TypeError || String(cause).includes("Unable to decode");
    return isDropped
      ? `The connection failed, so this may not have been saved. ${KEPT}: check your signal, and send it again.`
      : undefined;
  }
  if (error.status >= 502 || error.status === 429) {
    return `The server is not answering, so this may not have been saved. ${KEPT}: wait a little, and send it again.`;
  }
  if (error.status !== 408 && error.status !== 413) return undefined;
  const cause =
    error.data?.message ?? (error.status === 413 ? "That is too large" : "That took too long");
  return `${cause.replace(/\.$/, "")}. Nothing was saved.`;
}

export const keepUnsentForms: MiddlewareFunction<Record<string, DataStrategyResult>> = async (
  { request },
  next,
) => {
  // Middleware is not given the router's state, and this is the only other way to it.
  const { state } = Reflect.get(window, "__reactRouterDataRouter") as DataRouter;
  const { location, formMethod } = state.navigation;
  const isPageForm = request.method !== "GET" && formMethod === request.method;
  if (isPageForm || (location && !formMethod)) setUnsent(undefined);
  const results = await next();
  for (const [id, { type, result }] of Object.entries(results)) {
    const message = isPageForm && type === "error" && !request.signal.aborted && explain(result);
    if (!message) continue;
    setUnsent({ message });
    // The page keeps the answer that it had, and the status stops it from loading anything.
    results[id] = { type: "data", result: data(state.actionData?.[id], 503) };
  }
};
