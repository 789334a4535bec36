import { defineConfig } from "@playwright/test";
import base from "../../playwright.config";

export default defineConfig({
  ...base,
  testDir: ".",
  testMatch: "*.spec.ts",
  globalSetup: "../support/postgres.ts",
  outputDir: "../../test-results",
  timeout: 300_000,
  projects: [{ name: "screenshots" }],
});
