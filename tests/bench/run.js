// Node 20 cannot run TypeScript, so Vite loads the benchmark.
import { createServer } from "vite";

const vite = await createServer({
  configFile: false,
  resolve: { tsconfigPaths: true },
  server: { middlewareMode: true, watch: null, ws: false },
  optimizeDeps: { noDiscovery: true },
});
try {
  await (await vite.ssrLoadModule("/tests/bench/bench.ts")).bench(process.argv.slice(2));
} finally {
  await vite.close();
}
