// Part of `npm run lint`. Biome would need the rules written out for each folder, and
// dependency-cruiser no longer runs on Node 20.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

/**
 * From the top. A file may import from its own place and from any below it. The files directly in
 * `app/auth` are its base, and lie below all its folders.
 */
const PLACES = `
  hosts entry.server entry.client root routes registry.server modules.server modules ui.server ui
  components forms auth.server operations staff-list
  auth/accounts auth/passwords auth/sign-in auth/directory auth/trail auth/admin-change auth/guards
  auth/sessions auth/links auth/lockout auth/better-auth auth/users auth/audit auth
  mail platform languages text db`
  .trim()
  .split(/\s+/);

const PAGES = /^app\/(routes|components|forms|root|entry|registry|ui)/;
const BEHIND_THE_API =
  /^app\/(auth\/.*\/|mail\/|operations\/|staff-list\/(?!choices$|ticks$|summary$|spreadsheets\/(limits|options)$))/;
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
  [PAGES, /^(db\/(?!errors$)|drizzle-orm|postgres$|app\/platform\/database)/, "pages hold no SQL"],
  [/^(?!app\/auth\/better-auth\/)/, /^better-auth/, "only app/auth wraps Better Auth"],
  [
    /^(?!app\/(hosts\/node|modules)\/)/,
    /^(node:(fs|child_process|os|http)|@node-rs)/,
    "Workers have no such thing",
  ],
];

const placeOf = (path) => /^(?:app\/)?(auth\/[^/]+(?=\/)|[^/]+)/.exec(path)[1];

/** A folder that the business adds beside ours is for its pages to use. */
function depthOf(path) {
  const depth = PLACES.indexOf(placeOf(path));
  return depth < 0 ? PLACES.indexOf("modules") : depth;
}

function resolve(file, specifier) {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(file), specifier);
  return specifier.replace(/^~\//, "app/").replace(/^~db\//, "db/");
}

/** Why this file may not have this import, if it may not. */
export function objectionTo(file, specifier) {
  const [from, to] = [file, resolve(file, specifier)].map((path) => path.replace(/\.[jt]sx?$/, ""));
  if (from.startsWith("app/auth/") && !PLACES.includes(placeOf(from)))
    return "its folder has no place in tests/lint/layers.js";
  if (/^(app|db)\//.test(to) && depthOf(to) < depthOf(from))
    return `${placeOf(to)} is above ${placeOf(from)}`;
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
