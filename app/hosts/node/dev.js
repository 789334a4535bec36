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

await exitAfter(() =>
  serve({
    server,
    serveAssets: () => vite.middlewares,
    /** @type {import("../app").App} */
    app: async (incoming, runtime) =>
      (await vite.ssrLoadModule("/app/hosts/built-app.ts")).app(incoming, runtime),
  }),
);
