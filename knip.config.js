import { readFileSync } from "node:fs";

// Knip's own plugins would run our configuration files, which need Vite or start a build.
const PLUGINS = ["react-router", "vite", "vitest", "playwright", "playwright-test", "lingui"];

const routeFiles = ["app/routes.ts", "app/routes/layouts/with-modules.ts"].flatMap((file) =>
  [...readFileSync(file, "utf8").matchAll(/"(routes\/[^"]+)"/g)].map(([, path]) => `app/${path}`),
);

export default {
  ...Object.fromEntries(PLUGINS.map((name) => [name, false])),
  entry: [
    ...routeFiles,
    "app/{auth.server,ui,ui.server,routes}.ts",
    "app/{root,entry.client,entry.server}.tsx",
    "app/hosts/node/{cli/main.ts,runtime/planner-thread.ts,dev.js,scaffold/*.js}",
    "app/hosts/worker/index.ts",
    "app/modules/**/*.{ts,tsx}",
    "*.config.ts",
    "tests/**/*.{ts,tsx,js}",
  ],
  project: ["{app,db,tests}/**/*.{ts,tsx,js}"],
  include: ["files", "exports", "types", "dependencies"],
};
