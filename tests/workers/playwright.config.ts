import { defineConfig } from "@playwright/test";
import base from "../../playwright.config";

const use = { host: "workerd", javaScriptEnabled: false };

export default defineConfig({
  ...base,
  testDir: ".",
  testMatch: "*.spec.ts",
  globalSetup: "../support/postgres.ts",
  outputDir: "../../test-results",
  projects: [
    { name: "workerd", testDir: "../e2e", grep: /@workers/, use },
    { name: "workerd only", testDir: ".", use },
  ],
});
