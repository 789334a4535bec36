// `npm run db:merge`: settles db/migrations when a release is merged into a copy that has migrations
// of its own there, since both sides will have used the same numbers.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { ensureInstalled } from "../checkout.js";

const FOLDER = "db/migrations";
const JOURNAL = `${FOLDER}/meta/_journal.json`;

/** @param {string[]} args */
const git = (...args) => execFileSync("git", args, { encoding: "utf8", stdio: "pipe" });

/** @param {string} file */
const hasConflict = (file) => existsSync(file) && /^<{7} /m.test(readFileSync(file, "utf8"));

/** @type {(problem: string) => never} */
function stop(problem) {
  console.error(problem);
  process.exit(1);
}

/** Finds the two commits being merged: the business's own, and the release. The merge may have been committed already. */
function sides() {
  const isUnderWay = existsSync(git("rev-parse", "--git-path", "MERGE_HEAD").trim());
  const last = isUnderWay ? "" : git("log", "--merges", "--first-parent", "-1", "--format=%P");
  const [own, release] = isUnderWay ? ["HEAD", "MERGE_HEAD"] : last.trim().split(" ");
  return own && release ? { own, release } : stop("There is no merge here. Run git merge first.");
}

/** @type {(text: string) => { entries: { idx: number, when: number, tag: string }[] }} */
const toJournal = (text) => JSON.parse(text);

/** @type {(entries: { when: number, tag: string }[], like: object) => void} */
function writeJournal(entries, like) {
  const numbered = entries.map((entry, idx) => ({ ...entry, idx }));
  writeFileSync(JOURNAL, JSON.stringify({ ...like, entries: numbered }, null, 2));
}

/** @param {number} at */
const snapshotAt = (at) => `${FOLDER}/meta/${String(at).padStart(4, "0")}_snapshot.json`;

/** @param {string} commit */
function lastSnapshotOf(commit) {
  const files = git("ls-tree", "--name-only", commit, `${FOLDER}/meta/`).match(
    /.*_snapshot\.json/g,
  );
  return JSON.parse(git("show", `${commit}:${files?.at(-1)}`));
}

/** Drizzle describes a schema only along with a migration, so it makes a first one that is thrown away. */
function snapshotOfSchema() {
  const out = "node_modules/.cache/db-merge";
  rmSync(out, { recursive: true, force: true });
  const options = ["--dialect=postgresql", "--schema=./db/*schema.ts", `--out=${out}`];
  execFileSync(process.execPath, ["app/hosts/node/scaffold/generate.js", ...options], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  return JSON.parse(readFileSync(`${out}/meta/0000_snapshot.json`, "utf8"));
}

/**
 * The first place where the schema is not what either side's migrations have made of their common base.
 * @type {(snapshots: unknown[], path?: string) => string | undefined}
 */
function findUnmigrated(snapshots, path = "") {
  const [schema, base, own, release] = snapshots;
  if (snapshots.every((part) => typeof part !== "object"))
    return schema === (own === base ? release : own) ? undefined : path;
  const keys = Object.keys(Object.assign({}, ...snapshots));
  return keys
    .filter((key) => path || !["id", "prevId", "_meta"].includes(key))
    .map((key) =>
      findUnmigrated(
        snapshots.map((part) => Object(part)[key] ?? undefined),
        `${path} ${key}`,
      ),
    )
    .find(Boolean);
}

/**
 * Where both sides have only added lines at the same place, both are kept.
 * @param {string} file
 */
function keepBothSides(file) {
  if (!hasConflict(file)) return;
  git("checkout", "--conflict=diff3", "--", file);
  const bothAdded =
    /^<{7} .*\n((?:(?!\|{7} ).*\n)*)\|{7} .*\n={7}\n((?:(?!>{7} ).*\n)*)>{7} .*\n/gm;
  writeFileSync(file, readFileSync(file, "utf8").replace(bothAdded, "$2$1"));
  if (!hasConflict(file)) git("add", file);
}

const { own, release } = sides();
// A business declares its own person fields in these two files.
for (const file of ["db/schema.ts", "app/auth/person.ts"]) keepBothSides(file);
const unsettled = git("diff", "--name-only", "--diff-filter=U")
  .split("\n")
  .filter((file) => file && !file.startsWith(FOLDER) && hasConflict(file));
if (unsettled.length > 0)
  stop(
    `First settle the conflicts in ${unsettled.join(", ")}. Then git add them, and run this again.`,
  );
ensureInstalled({ dev: true });

// The business's migrations stay before the release's new ones, which is the order in which its database gets them.
const [before, released] = [own, release].map((side) =>
  toJournal(git("show", `${side}:${JOURNAL}`)),
);
const had = before?.entries ?? [];
const added = released?.entries.filter(({ when }) => !had.some((each) => each.when === when)) ?? [];
const entries = [...had, ...added];
const known = entries.map(({ tag }) => `${tag}.sql`);
const stray = readdirSync(FOLDER).find((file) => file.endsWith(".sql") && !known.includes(file));
if (stray) stop(`${FOLDER}/${stray} is from neither side of the merge. Nothing was changed.`);

const schema = snapshotOfSchema();
const base = git("merge-base", own, release).trim();
const unmigrated = findUnmigrated([schema, ...[base, own, release].map(lastSnapshotOf)]);
if (unmigrated)
  stop(
    `Your schema has a change with no migration, at${unmigrated}. Undo the merge, run npm run db:generate, commit, and merge again.`,
  );

rmSync(`${FOLDER}/meta`, { recursive: true });
git("checkout", release, "--", `${FOLDER}/meta`);
writeJournal(entries, released ?? {});
// The last snapshot must describe both sides' tables, or the next migration would repeat the copy's own.
if (entries.length > (released?.entries.length ?? 0)) {
  const snapshot = { ...schema, prevId: lastSnapshotOf(release).id };
  writeFileSync(snapshotAt(entries.length - 1), JSON.stringify(snapshot, null, 2));
}
git("add", "--all", FOLDER);
console.log(`${FOLDER} now has both sides' migrations. Run npm test, and commit.`);
