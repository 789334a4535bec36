import { copyFile, readdir, readFile, writeFile } from "node:fs/promises";
import { builtinModules } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { reactRouter } from "@react-router/dev/vite";
import { defineConfig, type EnvironmentOptions, type Plugin } from "vite";
import { catalogues } from "./app/hosts/node/catalogues.ts";

const isWorker = process.env.BUILD_HOST === "worker";

/** The Node host serves these copies as they are. Cloudflare compresses for itself. */
function precompress(): Plugin {
  return {
    name: "precompress",
    applyToEnvironment: ({ name }) => name === "ssr",
    // After the server build, which is when React Router writes the last client file.
    closeBundle: async () => {
      const folder = "build/node/client/assets";
      for (const name of await readdir(folder)) {
        if (!/\.(js|css|svg)$/.test(name)) continue;
        const content = await readFile(join(folder, name));
        await writeFile(join(folder, `${name}.br`), brotliCompressSync(content));
        await writeFile(join(folder, `${name}.gz`), gzipSync(content, { level: 9 }));
      }
    },
    apply: "build",
  };
}

/** Loading the server checks what the modules have declared, so a mistake there stops the build. */
function checkServer(): Plugin {
  return {
    name: "check-server",
    applyToEnvironment: ({ name }) => name === "ssr",
    // In React Router's `buildEnd`, this import would compile the whole server a second time.
    async writeBundle() {
      const server = await import(pathToFileURL("build/node/server/index.js").href);
      const { verdict, text } = server.checkBuiltAccess();
      if (verdict !== "ok") console.warn(`gatehouse: ${text}`);
    },
  };
}

/** The thread that plans imports loads only this file and what it imports, and not the whole server. */
function plannerThread(): Plugin {
  return {
    name: "planner-thread",
    applyToEnvironment: ({ name }) => name === "ssr",
    buildStart() {
      const id = "app/hosts/node/runtime/planner-thread.ts";
      this.emitFile({ type: "chunk", id, fileName: "planner.js" });
    },
    apply: "build",
  };
}

const ASSET_HEADERS = `/*
  X-Content-Type-Options: nosniff
  Content-Security-Policy: default-src 'none'; object-src 'none'; base-uri 'none'; frame-ancestors 'none'
  Strict-Transport-Security: max-age=31536000; includeSubDomains
/assets/*
  Cache-Control: public, max-age=31536000, immutable
`;

/** Workers cannot compile WebAssembly at run time, so it goes beside the bundle as a module. */
function workerFiles(): Plugin {
  let wasm = "";
  return {
    name: "worker-files",
    enforce: "pre",
    applyToEnvironment: ({ name }) => name === "ssr",
    resolveId(id, importer) {
      // The decoder's code for Node calls `Buffer` in a way that workerd refuses, so a Worker takes its code for browsers.
      if (id.endsWith("/platform.js") && importer?.includes("@exodus/bytes"))
        return this.resolve(id.replace(/js$/, "browser.js"), importer);
      if (!id.endsWith(".wasm")) return undefined;
      wasm = id;
      return { id: "./argon2id.wasm", external: true };
    },
    async closeBundle() {
      await copyFile(join("node_modules", wasm), "build/worker/server/argon2id.wasm");
      await writeFile("build/worker/client/_headers", ASSET_HEADERS);
    },
  };
}

/** Each group also takes what its files import. As one file they compress better, and are one request on a weak signal. */
const browser: EnvironmentOptions = {
  build: {
    rollupOptions: {
      output: {
        codeSplitting: {
          groups: [
            { name: "react", test: /node_modules\/(react|react-dom|react-router|scheduler)\// },
            // All that a module's public site needs of ours.
            { name: "base", test: /app\/.*\/(language\.tsx|form-name\.tsx?|areas\.ts)$/ },
            { name: "page", test: /app\/components\/(page|error-page)\.tsx$/ },
            { name: "forms", test: /app\/forms\/(validated-form|choice-fields|submit)\.tsx$/ },
          ],
        },
      },
    },
  },
};

/** These come as hundreds of small files, which would take much of each command's time to load. */
const BUNDLED = [
  /better-(auth|call|fetch)/,
  /^@(noble|scure|lingui|messageformat|conform-to|remix-run)\//,
  /^csv-(parse|stringify)/,
  "drizzle-orm",
  // npm cannot put an overridden package in the tarball, and one from outside would load a second React.
  /^react-router/,
  "zod",
  "nodemailer",
  "postgres",
  "moo",
  "js-sha256",
  "jose",
  "defu",
  "rou3",
  "age-encryption",
  "numfmt",
  /^(@date-fns\/|date-fns)/,
];

const nodeServer = (isBuild: boolean): EnvironmentOptions => ({
  resolve: { noExternal: isBuild ? BUNDLED : [] },
  build: { rollupOptions: { input: { index: "app/hosts/node/cli/main.ts" } } },
});

const workerServer: EnvironmentOptions = {
  resolve: {
    noExternal: true,
    conditions: ["workerd", "worker", "module", "production"],
    builtins: [/^(cloudflare|node):/, ...builtinModules],
  },
  define: { "process.env.NODE_ENV": '"production"' },
  build: {
    minify: true,
    rollupOptions: {
      input: { index: "app/hosts/worker/index.ts" },
      // CommonJS dependencies load built-ins through createRequire, which needs a URL.
      output: { codeSplitting: false, postBanner: 'import.meta.url ??= "file:///index.js";' },
    },
  },
};

export default defineConfig(({ command }) => ({
  plugins: [
    catalogues(),
    reactRouter(),
    isWorker ? workerFiles() : [plannerThread(), checkServer(), precompress()],
  ],
  resolve: { tsconfigPaths: true },
  // An inlined file would be a data: URL, which the content security policy forbids.
  build: { assetsInlineLimit: 0, reportCompressedSize: false },
  environments: { client: browser, ssr: isWorker ? workerServer : nodeServer(command === "build") },
}));
