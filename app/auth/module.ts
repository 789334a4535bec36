import type { z } from "zod";
import type { Job } from "~/platform/jobs";
import type { ModuleHooks } from "~/platform/runtime/runtime";
import type { UserRole } from "./roles";

export interface NavLink {
  to: string;
  label: string;
  /** Hides the link from people with none of these roles. Without it, `access` decides. It guards nothing. */
  roles?: UserRole[];
}

export interface HomeLink extends NavLink {
  description: string;
}

export interface UploadLimit {
  bytes: number;
  /** The error shown to someone who sends a larger body. */
  message: string;
  /** How long the upload may take. The default is time enough at 0.5 Mbit/s. */
  seconds?: number;
}

/** Anyone who is signed in, or people with any one of these roles. */
type Who = "staff" | readonly UserRole[];

/** `post` is for every method but GET and HEAD. Left out, it is the same as `get`. */
export type RouteAccess = Who | { get: Who; post?: Who };

/** What `app/modules/NAME/module.server.ts` exports by default. */
export interface Module extends ModuleHooks {
  /** The modules whose migrations must run before this module's. */
  after?: string[];
  /** Who may open each of its staff routes, by pattern. An entry covers the routes nested in it, and any below its path that has none. */
  access?: Record<string, RouteAccess>;
  navLinks?: NavLink[];
  homeLinks?: HomeLink[];
  /** The patterns of the module's staff routes that need no sign-in. */
  publicRoutes?: string[];
  /** Larger body limits, by route pattern, for routes that take over 64 KB. */
  uploadLimits?: Record<string, UploadLimit>;
  /** Additions to the content security policy, by directive. */
  contentSources?: Record<string, string[]>;
  /** Route patterns that other services post to: public, from any origin, and never with a session. */
  webhooks?: string[];
  jobs?: Job[];
  /** The module's own environment variables. Read them with `getSettings`. */
  settings?: z.ZodRawShape;
}
