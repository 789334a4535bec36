import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

const FOLDER = join(import.meta.dirname, "../../app/modules");

const files = await Promise.all(
  (existsSync(FOLDER) ? readdirSync(FOLDER) : [])
    .map((name) => join(FOLDER, name, "access.ts"))
    .filter(existsSync)
    .map((file) => import(/* @vite-ignore */ file)),
);

/** Each module's rows of the access matrix, from its own `access.ts`. */
export const MODULE_ACCESS = Object.assign({}, ...files.map((file) => file.default));

/** Values for the settings that modules cannot start without. Every server in a test gets them. */
export const MODULE_SETTINGS = Object.assign({}, ...files.map((file) => file.settings));
