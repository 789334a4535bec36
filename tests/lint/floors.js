// Part of `npm run lint`. Biome would need the rules written out for each folder, and
// dependency-cruiser no longer runs on Node 20.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

/** From the top. A file may import from its own room and from lower floors: never up, nor next door. */
const FLOORS = [
  ["app/hosts/node", "app/hosts/worker"],
  ["app/hosts"],
  ["app/root", "app/entry.server", "app/entry.client"],
  ["app/routes"],
  ["app/registry.server", "app/modules.server"],
  ["app/modules"],
  ["app/ui", "app/ui.server"],
  ["app/components"],
  ["app/forms"],
  ["app/auth.server"],
  ["app/auth/visitor", "app/auth/staff", "app/auth/admin", "app/auth/machines"],
  ["app/auth/core/accounts"],
  ["app/auth/core/guards", "app/auth/core/links"],
  ["app/auth/core/sessions"],
  ["app/auth/core/throttle", "app/auth/core/passwords", "app/auth/core/audit"],
  ["app/auth/core/users"],
  ["app/auth"],
  ["app/mail", "app/spreadsheets"],
  ["app/platform/http"],
  ["app/platform"],
  ["app/platform/runtime"],
  ["app/platform/durations", "app/text"],
  ["db"],
];

const PAGES = /^app\/(routes|components|forms|root|entry|registry|ui)/;

const OPEN_TO_MODULES = "modules/|auth.server$|auth/roles$|platform/database$|ui$|ui.server$";

/** [who imports, what, why not] */
const RULES = [
  [
    /^app\/modules\//,
    new RegExp(`^(app/(?!${OPEN_TO_MODULES})|db/(?!schema$|[^/]+-schema$))`),
    "docs/modules.md lists what modules may use",
  ],
  [
    /^app\/(auth|mail|spreadsheets|platform)\b/,
    /^app\/(?!auth|mail|spreadsheets|platform|text$)/,
    "that is on a floor above",
  ],
  [PAGES, /^app\/(auth\/.*\/|mail\/)/, "pages go through ~/auth.server"],
  [PAGES, /^(db\/|drizzle-orm|postgres$|app\/platform\/database)/, "pages hold no SQL"],
  [/^(?!app\/auth\/core\/)/, /^better-auth/, "only app/auth/core uses Better Auth"],
  [
    /^(?!app\/(hosts\/node|modules)\/)/,
    /^(node:(fs|child_process|os|http)|@node-rs)/,
    "Workers have no such thing",
  ],
];

const ROOMS = FLOORS.flatMap((rooms, floor) => rooms.map((name) => ({ name, floor })));

function roomOf(path) {
  const around = ROOMS.filter(({ name }) => path === name || path.startsWith(`${name}/`));
  return around.sort((a, b) => b.name.length - a.name.length)[0];
}

function resolve(file, specifier) {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(file), specifier);
  return specifier.replace(/^~\//, "app/").replace(/^~db\//, "db/");
}

/** Why this file may not have this import, if it may not. */
export function objectionTo(file, specifier) {
  const [from, to] = [file, resolve(file, specifier)].map((path) => path.replace(/\.[jt]sx?$/, ""));
  const [here, there] = [roomOf(from), roomOf(to)];
  if (there && here && there !== here && there.floor <= here.floor) {
    return `${there.name} is not below ${here.name}`;
  }
  return RULES.find(([who, what]) => who.test(from) && what.test(to))?.[2];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const files = ["app", "db"].flatMap((top) =>
    readdirSync(top, { recursive: true }).map((name) => `${top}/${name}`),
  );
  for (const file of files.filter((name) => /(?<!\.test|\.spec)\.[jt]sx?$/.test(name))) {
    for (const { fileName } of ts.preProcessFile(readFileSync(file, "utf8")).importedFiles) {
      const objection = objectionTo(file, fileName);
      if (!objection) continue;
      console.error(`${file} may not import ${fileName}: ${objection}.`);
      process.exitCode = 1;
    }
  }
}
