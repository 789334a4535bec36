// `npm run db:generate`: Gatehouse's own next migration or, given a name, a module's.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const [name, ...rest] = process.argv.slice(2);
const folder = `app/modules/${name}`;
const isModule = name !== undefined && !name.startsWith("-");
if (isModule && !existsSync(`${folder}/schema.ts`)) {
  console.error(`There is no ${folder}/schema.ts.`);
  process.exit(1);
}
const options = isModule
  ? ["--dialect=postgresql", `--schema=${folder}/schema.ts`, `--out=${folder}/migrations`, ...rest]
  : process.argv.slice(2);
const { status, stderr } = spawnSync("npx", ["drizzle-kit", "generate", ...options], {
  stdio: ["inherit", "inherit", "pipe"],
  encoding: "utf8",
});
process.stderr.write(stderr);
// drizzle-kit prints what went wrong, and then exits with 0.
process.exitCode = status === 0 && !/Error\b/.test(stderr) ? 0 : 1;
