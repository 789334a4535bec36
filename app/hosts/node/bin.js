#!/usr/bin/env node
import { existsSync } from "node:fs";

// A checkout may need installing and building first. An installed package has no checkout.js.
if (existsSync(new URL("checkout.js", import.meta.url))) {
  const { ensureRunnable } = await import("./checkout.js");
  ensureRunnable();
}

process.env.NODE_ENV = "production";
const { main } = await import(new URL("../../../build/node/server/index.js", import.meta.url).href);
await main(process.argv);
