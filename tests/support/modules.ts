import { existsSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";

const FOLDER = join(import.meta.dirname, "../../app/modules");

const importEach = (file) =>
  Promise.all(
    (existsSync(FOLDER) ? readdirSync(FOLDER) : [])
      .map((name) => join(FOLDER, name, file))
      .filter(existsSync)
      .map((path) => import(/* @vite-ignore */ path)),
  );

const files = await importEach("access.ts");

const patternsOf = (routes, above = "/") =>
  routes.flatMap(({ path = "", index, children = [] }) => {
    const pattern = posix.resolve(above, path);
    return [...(path || index ? [pattern] : []), ...patternsOf(children, pattern)];
  });

const sitePages = patternsOf((await importEach("routes.ts")).flatMap(({ site = [] }) => site));

/** Each module's rows of the access matrix. A site's pages are for everyone, unless its `access.ts` says otherwise. */
export const MODULE_ACCESS = Object.assign(
  Object.fromEntries(sitePages.map((pattern) => [pattern, "everyone"])),
  ...files.map((file) => file.default),
);

/** Values for the settings that modules cannot start without. Every server in a test gets them. */
export const MODULE_SETTINGS = Object.assign({}, ...files.map((file) => file.settings));
