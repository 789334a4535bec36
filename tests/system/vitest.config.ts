import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import base from "../../vitest.config.ts";

/** Vitest starts with the largest files. These take longest, and would leave the cores idle at the end. */
const SLOWEST = /\/(upgrade|new-module|own-changes|module-docs|platform|slow-mail)\.test/;

class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => Number(SLOWEST.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ["tests/system/*.test.ts"],
    globalSetup: ["tests/support/postgres.ts", "tests/system/shared-builds.ts"],
    testTimeout: 900_000,
    sequence: { sequencer: SlowestFirst },
  },
});
