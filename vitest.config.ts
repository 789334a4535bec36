import { defineConfig } from "vitest/config";
import { catalogues } from "./app/hosts/node/catalogues.ts";

export default defineConfig({
  plugins: [catalogues()],
  resolve: {
    alias: {
      "~db": `${import.meta.dirname}/db`,
      "~tests": `${import.meta.dirname}/tests`,
      "~": `${import.meta.dirname}/app`,
    },
  },
  test: {
    include: [
      "tests/{unit,integration,model}/**/*.test.{ts,tsx}",
      "app/modules/**/*.test.{ts,tsx}",
    ],
    globalSetup: "tests/support/postgres.ts",
    // More than two cores can run, as many tests mostly wait.
    maxWorkers: 3,
    // Each file has its own app and database, and loading the modules afresh would add a third.
    isolate: false,
    css: true,
    // These limits are for catching a hang, so they leave room for a slow machine.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 20_000 } },
    coverage: {
      // V8's own coverage slows every library down, where this instruments only these files.
      provider: "istanbul",
      include: ["app/auth.server.ts", "app/{auth,staff-list,operations}/**"],
      reporter: ["text-summary", "html"],
      thresholds: { lines: 90 },
    },
  },
});
