import * as build from "virtual:react-router/server-build";
import type { RouteMap } from "~/platform/runtime/context";
import type { CheckResult } from "~/platform/runtime/runtime";
import { type App, createApp } from "./app";
import { checkAccessEntries } from "./check-modules";
import { mapRoutes } from "./server-build";

/** The app with the routes that Vite built. */
export const app: App = createApp(build, import.meta.env.DEV ? "development" : "production");

/** Checks the `access` entries, for the build and for `doctor`. */
export const checkBuiltAccess = (): CheckResult => checkAccessEntries(mapRoutes(build));

/** The browser tests read who may open what from here. */
export const routeMap = (): RouteMap => mapRoutes(build);
