// Part of `npm run lint`. Biome would need the rules written out for each folder, and
// dependency-cruiser no longer runs on Node 20.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const AUTH = "auth\\b|staff-list/|operations/";
/** Receipts are a table that the layers below the forms must sweep and erase. */
const SERVICES = "languages/|mail/|platform/|text$|forms/receipts";

/** From the top. A file may import from its own layer and from those below it. */
const LAYERS = [
  ["hosts", /^app\/hosts\//],
  ["pages", new RegExp(`^app/(?!${AUTH}|${SERVICES})`)],
  ["auth", new RegExp(`^app/(${AUTH})`)],
  ["services", /^app\//],
  ["db", /^db\//],
];

/** The folders of the auth layer, from the top too. The files directly in `app/auth` lie below them all. */
const FEATURES = [
  ...["operations", "staff-list"],
  ...["accounts", "passwords", "sign-in", "directory", "trail"],
  ...["admin-change", "guards", "sessions"],
  ...["links", "lockout", "better-auth", "users", "audit"],
  "the base",
];

const PAGES = /^app\/(routes|components|forms\/(?!receipts)|root|entry|registry|ui)/;
const BEHIND_THE_API =
  /^app\/(auth\/.*\/|mail\/|operations\/|staff-list\/(?!choices$|ticks$|spreadsheets\/(limits|options)$))/;
const OPEN_TO_MODULES = "modules/|auth.server$|auth/roles$|platform/database$|ui$|ui.server$";

/** [who imports, what, why not] */
const RULES = [
  [
    /^app\/modules\//,
    new RegExp(`^(app/(?!${OPEN_TO_MODULES})|db/(?!schema$|[^/]+-schema$))`),
    "docs/module-reference.md lists what modules may use",
  ],
  [/^app\/hosts\/(?!node\/)/, /^app\/hosts\/node\//, "Workers cannot run the Node host"],
  [
    new RegExp(`(?!app/routes/layouts/policy|app/forms/drafts)${PAGES.source}`),
    BEHIND_THE_API,
    "pages go through ~/auth.server",
  ],
  [PAGES, /^(db\/|drizzle-orm|postgres$|app\/platform\/database)/, "pages hold no SQL"],
  [/^(?!app\/auth\/better-auth\/)/, /^better-auth/, "only app/auth wraps Better Auth"],
  [
    /^(?!app\/(hosts\/node|modules)\/)/,
    /^(node:(fs|child_process|os|http)|@node-rs)/,
    "Workers have no such thing",
  ],
];

const depthOf = (path) => LAYERS.findIndex(([, paths]) => paths.test(path));

const rankOf = (path) =>
  FEATURES.indexOf(
    /^app\/auth\/[^/]+$/.test(path) ? "the base" : /^app\/(?:auth\/)?([^/]+)\//.exec(path)?.[1],
  );

function resolve(file, specifier) {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(file), specifier);
  return specifier.replace(/^~\//, "app/").replace(/^~db\//, "db/");
}

/** Why this file may not have this import, if it may not. */
export function objectionTo(file, specifier) {
  const [from, to] = [file, resolve(file, specifier)].map((path) => path.replace(/\.[jt]sx?$/, ""));
  const [here, there] = [depthOf(from), depthOf(to)];
  if (there >= 0 && there < here) return `${LAYERS[there][0]} is above ${LAYERS[here][0]}`;
  const [own, other] = [rankOf(from), rankOf(to)];
  if (own < 0 && from.startsWith("app/auth/"))
    return "its folder has no place in tests/lint/layers.js";
  if (other >= 0 && other < own) return `${FEATURES[other]} stands on ${FEATURES[own]}`;
  return RULES.find(([who, what]) => who.test(from) && what.test(to))?.[2];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const files = ["app", "db"].flatMap((top) =>
    readdirSync(top, { recursive: true }).map((name) => `${top}/${name}`),
  );
  for (const file of files.filter((name) => /(?<!\.test|\.spec)\.[jt]sx?$/.test(name))) {
    const source = readFileSync(file, "utf8");
    const imported = [...source.matchAll(/^import [^;]*?"([^"]+)";$/gm)].map(([, name]) =>
      resolve(file, name),
    );
    for (const { fileName } of ts.preProcessFile(source).importedFiles) {
      const isRepeated = imported.filter((each) => each === resolve(file, fileName)).length > 1;
      const objection = isRepeated ? "it does so twice" : objectionTo(file, fileName);
      if (!objection) continue;
      console.error(`${file} may not import ${fileName}: ${objection}.`);
      process.exitCode = 1;
    }
  }
}
