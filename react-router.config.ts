import { pathToFileURL } from "node:url";
import type { Config } from "@react-router/dev/config";
import { finishBuild, hashInputs } from "./app/hosts/node/checkout.js";

// Taken before the build, so that a file that is edited meanwhile counts as not built.
const inputs = hashInputs();

export default {
  buildDirectory: `build/${process.env.BUILD_HOST ?? "node"}`,
  routeDiscovery: { mode: "initial" },
  // Loading the server checks what the modules have declared, so a mistake there stops the build.
  async buildEnd() {
    if (process.env.BUILD_HOST === "worker") return;
    const server = await import(
      /* @vite-ignore */ pathToFileURL("build/node/server/index.js").href
    );
    const { verdict, text } = server.checkBuiltAccess();
    if (verdict !== "ok") console.warn(`gatehouse: ${text}`);
    finishBuild(inputs);
  },
  future: {
    unstable_optimizeDeps: true,
    v8_middleware: true,
    v8_passThroughRequests: true,
    v8_splitRouteModules: true,
    v8_trailingSlashAwareDataRequests: true,
    v8_viteEnvironmentApi: true,
  },
} satisfies Config;
