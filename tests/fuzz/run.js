import { spawnSync } from "node:child_process";

const args = ["vitest", "run", "--config", "tests/system/vitest.config.ts", "fuzz"];
const env = { ...process.env, FUZZ_SECONDS: process.argv[2] ?? "60" };
process.exitCode = spawnSync("npx", args, { stdio: "inherit", env }).status ?? 1;
