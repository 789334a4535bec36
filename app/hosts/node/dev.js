// `npm run dev`: the same server as in production, with Vite supplying the routes and assets.
import { createServer as createHttpServer } from "node:http";
import { ensureInstalled } from "./checkout.js";

ensureInstalled({ dev: true });

const { createServer } = await import("vite");
const server = createHttpServer();
const vite = await createServer({
  appType: "custom",
  server: { middlewareMode: true, cors: false, hmr: { server } },
});
const { exitAfter } = await vite.ssrLoadModule("/app/hosts/node/exit.ts");
const { serve } = await vite.ssrLoadModule("/app/hosts/node/serve.ts");

/** Unlike the modules that Vite reloads for each request, these are read once by `serve`. */
async function withFreshModules(
  /** @type {import("~/platform/runtime/runtime").Runtime} */ runtime,
) {
  const { merged } = await vite.ssrLoadModule("/app/modules.server.ts");
  return { ...runtime, auditKinds: merged("auditKinds") };
}

// A migration that is generated while we run is applied at once.
vite.watcher.on("all", (_event, path) => {
  if (!path.endsWith("_journal.json")) return;
  setTimeout(async () => {
    const { migrateDatabase } = await vite.ssrLoadModule("/app/hosts/node/commands/database.ts");
    await migrateDatabase().catch((/** @type {Error} */ error) => console.error(error.message));
  }, 500);
});

await exitAfter(() =>
  serve({
    server,
    serveAssets: () => vite.middlewares,
    /** @type {import("../app").App} */
    app: async (incoming, runtime) =>
      (await vite.ssrLoadModule("/app/hosts/built-app.ts")).app(
        incoming,
        await withFreshModules(runtime),
      ),
  }),
);
