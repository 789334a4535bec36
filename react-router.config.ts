import type { Config } from "@react-router/dev/config";

export default {
  buildDirectory: `build/${process.env.BUILD_HOST ?? "node"}`,
  routeDiscovery: { mode: "initial" },
  future: {
    unstable_optimizeDeps: true,
    v8_middleware: true,
    v8_passThroughRequests: true,
    v8_splitRouteModules: true,
    v8_trailingSlashAwareDataRequests: true,
    v8_viteEnvironmentApi: true,
  },
} satisfies Config;
