import { AsyncLocalStorage } from "node:async_hooks";
import type { Database } from "~db/client";
import type { Config } from "./config";
import type { Runtime } from "./runtime";

/** What the rules need to know about a request. Cheaper to make than a `Request`. */
export interface Visit {
  id: string;
  path: string;
  address: string;
  header(name: string): string | undefined;
  /** Added to whatever response comes of the request, redirects and errors included. */
  responseHeaders: [name: string, value: string][];
  /** Values worked out once per request. */
  memo: Map<unknown, unknown>;
}

interface Context {
  runtime: Runtime;
  visit?: Visit;
  isSystem?: true;
  transaction?: { db: Database; afterCommit: (() => void)[] };
}

const storage = new AsyncLocalStorage<Context>();

export function context(): Context {
  const current = storage.getStore();
  if (!current) throw new Error("Gatehouse was called outside a request or command.");
  return current;
}

export function runInContext<T>(next: Context, work: () => T): T {
  return storage.run(next, work);
}

/** Runs work that has no request and every right: commands and background jobs. */
export function runAsSystem<T>(runtime: Runtime, work: () => T): T {
  return storage.run({ runtime, isSystem: true }, work);
}

export function runtime(): Runtime {
  return context().runtime;
}

export function config(): Config {
  return context().runtime.config;
}

export function visit(): Visit {
  const current = context().visit;
  if (!current) throw new Error("This needs a request, and was called from a command or job.");
  return current;
}

export function addResponseHeader(name: string, value: string): void {
  visit().responseHeaders.push([name, value]);
}

/** Calls `compute` at most once in a request. */
export function oncePerRequest<T>(compute: () => T): T {
  const { memo } = visit();
  if (!memo.has(compute)) memo.set(compute, compute());
  return memo.get(compute) as T;
}
