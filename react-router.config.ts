import type { Config } from "@react-router/dev/config";
import { finishBuild, hashInputs } from "./app/hosts/node/checkout.js";

// Taken before the build, so that a file that is edited meanwhile counts as not built.
const inputs = hashInputs();

export default {
  buildDirectory: `build/${process.env.BUILD_HOST ?? "node"}`,
  routeDiscovery: { mode: "initial" },
  buildEnd() {
    if (process.env.BUILD_HOST !== "worker") finishBuild(inputs);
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
