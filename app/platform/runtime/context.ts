import { AsyncLocalStorage } from "node:async_hooks";
import type { z } from "zod";
import type { Database } from "~db/drizzle";
import type { Config } from "./config";
import type { Runtime } from "./runtime";

/** A route that a URL can match. */
export interface MappedRoute {
  pattern: string;
  area: "staff" | "site";
  /** The route is "not found" or robots.txt, which are public. */
  isFallback: boolean;
  module?: string;
  /** The route has a component. Other routes answer with JSON or a file. */
  isPage: boolean;
  /** The route, or a route that it is nested in, has `isTranslated` in its `handle`. */
  isTranslated: boolean;
  hasLoader: boolean;
  hasAction: boolean;
  /** The `access` entries of the route and of its parents. A caller needs a role from each entry. */
  access: { get: "staff" | readonly string[]; post: "staff" | readonly string[] }[];
  /** The path whose `access` entry this route inherits, if it has no entry of its own. */
  inheritsFrom?: string;
  /** The roles of each `roleMiddleware` on the route or on a parent route. */
  middlewareRoles: (readonly string[])[];
}

/** The app's routes, the modules' included. */
export interface RouteMap {
  /** The staff's home page: `/staff` where a site has taken `/`. */
  home: string;
  all: MappedRoute[];
}

/** What the app needs to know about the current request. It is cheaper to make than a `Request`. */
export interface RequestContext {
  id: string;
  path: string;
  address: string;
  header(name: string): string | undefined;
  /** Added to whatever response comes of the request, redirects and errors included. */
  responseHeaders: [name: string, value: string][];
  /** Values worked out once per request. */
  memo: Map<unknown, unknown>;
  routes: RouteMap;
  isSite?: boolean;
  isWebhook?: boolean;
  /** Whether the request's route has `isTranslated` in its `handle`. */
  isTranslated?: boolean;
  /** The signed-in person, as the last reading of the session found them. */
  signedIn?: { id: string; language?: string };
  /** The owner of the mailed link, on the page of a link that still works. */
  linkOwner?: { id: string; language?: string };
  /**
   * `read` means that the session was read, so no shared cache may keep the response. `barred` means
   * that the request counts as a visitor's.
   */
  session?: "read" | "barred";
  /** Gives the body longer to arrive, where the host sets a limit. */
  allowSeconds?(seconds: number): void;
}

export interface Transaction {
  db: Database;
  afterCommit: (() => void)[];
  afterRollback: (() => void)[];
}

/** The guards that a loader, action or middleware has called. See `guard-watch.ts`. */
export interface GuardWatch {
  pending: Set<Promise<void>>;
  refusals: {
    /** Each guard rejection that nothing has handled so far, by its promise. */
    unhandled: Map<Promise<unknown>, unknown>;
    /** Once an unhandled guard rejection has stopped some work, this stays set for the rest of the request. */
    failure?: Error;
  };
}

interface Context {
  runtime: Runtime;
  request?: RequestContext;
  isSystem?: true;
  /** The name that `runAsService` was given. */
  service?: string;
  transaction?: Transaction;
  guards?: GuardWatch;
  // These two share this context because on Node 20 each further `AsyncLocalStorage` slows every promise.
  betterAuthCallbacks?: object;
  endings?: Set<object[]>;
  /** A write that joins each outermost transaction, as its last statement. */
  beforeCommit?(): PromiseLike<unknown>;
}

const storage = new AsyncLocalStorage<Context>();

export function findContext(): Context | undefined {
  return storage.getStore();
}

export function context(): Context {
  const current = findContext();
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

export function requestContext(): RequestContext {
  const current = context().request;
  if (!current) throw new Error("This needs a request, and was called from a command or job.");
  return current;
}

export function addResponseHeader(name: string, value: string): void {
  requestContext().responseHeaders.push([name, value]);
}

/** Calls `compute` at most once in a request. */
export function oncePerRequest<T>(compute: () => T): T {
  const { memo } = requestContext();
  if (!memo.has(compute)) memo.set(compute, compute());
  return memo.get(compute) as T;
}

/** The values of a module's `settings`, as they were checked at start. */
export function getSettings<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.output<z.ZodObject<Shape>> {
  const entries = Object.entries(config()).filter(([name]) => Object.hasOwn(shape, name));
  return Object.fromEntries(entries) as z.output<z.ZodObject<Shape>>;
}
