import * as build from "virtual:react-router/server-build";
import { type App, createApp } from "./app";

/** The app with the routes that Vite built. */
export const app: App = createApp(build, import.meta.env.DEV ? "development" : "production");
