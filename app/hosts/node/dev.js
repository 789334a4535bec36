// `npm run dev`: the same server as in production, with Vite supplying the routes and assets.
import { createServer as createHttpServer } from "node:http";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { ensureInstalled } from "./checkout.js";

const { values } = parseArgs({ options: { port: { type: "string" }, host: { type: "string" } } });
if (values.port) process.env.PORT = values.port;
if (values.host) process.env.HOST = values.host;

ensureInstalled({ dev: true });

// React Router gives Vite an option that Vite has renamed, and nobody here can act on the warning.
const { warn } = console;
console.warn = (...parts) => String(parts[0]).includes("`envFile` option") || warn(...parts);

const { createServer } = await import("vite");
const server = createHttpServer();
const vite = await createServer({
  appType: "custom",
  server: { middlewareMode: true, cors: false, hmr: { server } },
});
// Vite's own handlers would exit at once, and leave the embedded Postgres running.
process.removeAllListeners("SIGTERM");

const { exitAfter } = await vite.ssrLoadModule("/app/hosts/node/cli/exit.ts");
const { serve } = await vite.ssrLoadModule("/app/hosts/node/server/serve.ts");

/** @type {import("../app").App} */
async function freshApp(incoming, runtime) {
  try {
    const { app } = await vite.ssrLoadModule("/app/hosts/built-app.ts");
    // `serve` read the modules once at start, and Vite may have reloaded them since.
    const { MODULES } = await vite.ssrLoadModule("/app/modules.server.ts");
    return await app(incoming, { ...runtime, modules: MODULES });
  } catch (error) {
    const body = `The app does not load.\n\n${stripVTControlCharacters(String(error))}`;
    return { status: 500, headers: [["content-type", "text/plain; charset=utf-8"]], body };
  }
}

async function applyMigrations() {
  const { migrateDatabase } = await vite.ssrLoadModule("/app/hosts/node/cli/database.ts");
  await migrateDatabase().catch((/** @type {Error} */ error) => console.error(error.message));
}

// A migration that is generated or corrected while we run is applied once its files have settled.
/** @type {NodeJS.Timeout | undefined} */
let settling;
vite.watcher.on("all", (_event, path) => {
  if (!/(\.sql|_journal\.json)$/.test(path)) return;
  clearTimeout(settling);
  settling = setTimeout(applyMigrations, 500);
});

await exitAfter(() => serve({ server, serveAssets: () => vite.middlewares, app: freshApp }));
