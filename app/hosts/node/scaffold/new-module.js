// `npm run new-module -- NAME`: writes a module for one kind of record, from the template beside this file.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { ensureInstalled } from "../checkout.js";

const TEMPLATE = new URL("template/", import.meta.url);
const name = process.argv[2] ?? "";
const folder = `app/modules/${name}`;

function problem() {
  if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(name) || name.length > 40) {
    return "Give the module a short name in lower case, such as: npm run new-module -- litter-notes";
  }
  if (existsSync(folder)) return `${folder} already exists.`;
  const isOurs =
    ["gatehouse", "staff", "assets"].includes(name) ||
    new RegExp(`(route|prefix)\\("${name}"`).test(topLevelRoutes());
  return isOurs ? `/${name} belongs to Gatehouse. Choose another name.` : undefined;
}

function topLevelRoutes() {
  return readFileSync("app/routes.ts", "utf8").replace(/^ {3,}.*$/gm, "");
}

if (problem()) {
  console.error(problem());
  process.exit(1);
}
ensureInstalled({ dev: true });

/** @param {string} text */
const named = (text) =>
  text
    .replaceAll("__name__", name)
    .replaceAll("__table__", name.replaceAll("-", "_"))
    .replaceAll(
      "__Title__",
      name.replaceAll("-", " ").replace(/^./, (first) => first.toUpperCase()),
    );

mkdirSync(folder, { recursive: true });
for (const file of readdirSync(TEMPLATE)) {
  writeFileSync(
    `${folder}/${named(file.replace(/\.txt$/, ""))}`,
    named(readFileSync(new URL(file, TEMPLATE), "utf8")),
  );
}
execFileSync("npm", ["run", "--silent", "db:generate", "--", name, "--name=tables"]);
execFileSync("npx", ["biome", "format", "--write", folder]);
console.log(
  `Wrote ${folder}. Run npm run dev, sign in as Kennel Staff or an admin, and open /${name}.`,
);
