// `npm run db:merge`: settles db/migrations when a release is merged into a copy that has migrations
// of its own there, since both sides will have used the same numbers.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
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

/** The copy as it was before the merge, and the release. The merge may have been committed already. */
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
// A person's own fields are declared in these two.
for (const file of ["db/schema.ts", "app/auth/person.ts"]) keepBothSides(file);
const unsettled = git("diff", "--name-only", "--diff-filter=U")
  .split("\n")
  .filter((file) => file && !file.startsWith(FOLDER) && hasConflict(file));
if (unsettled.length > 0)
  stop(
    `First settle the conflicts in ${unsettled.join(", ")}. Then git add them, and run this again.`,
  );
ensureInstalled({ dev: true });

// The copy's own migrations stay before the new ones, which is the order in which its database gets them.
const [before, released] = [own, release].map((side) =>
  toJournal(git("show", `${side}:${JOURNAL}`)),
);
const had = before?.entries ?? [];
const added = released?.entries.filter(({ when }) => !had.some((each) => each.when === when)) ?? [];
const entries = [...had, ...added];
const known = entries.map(({ tag }) => `${tag}.sql`);
const stray = readdirSync(FOLDER).find((file) => file.endsWith(".sql") && !known.includes(file));
if (stray) stop(`${FOLDER}/${stray} is from neither side of the merge. Nothing was changed.`);

rmSync(`${FOLDER}/meta`, { recursive: true });
git("checkout", release, "--", `${FOLDER}/meta`);
writeJournal(entries, released ?? {});

// The last snapshot must describe both sides' tables. Drizzle makes one only along with a migration,
// which would repeat the copy's own and is thrown away.
const generate = ["app/hosts/node/scaffold/generate.js", "--name=merge"];
execFileSync(process.execPath, generate, { stdio: ["inherit", "ignore", "inherit"] });
const [repeat] = toJournal(readFileSync(JOURNAL, "utf8")).entries.slice(entries.length);
if (repeat) {
  rmSync(`${FOLDER}/${repeat.tag}.sql`);
  renameSync(snapshotAt(entries.length), snapshotAt(entries.length - 1));
  writeJournal(entries, released ?? {});
}
git("add", "--all", FOLDER);
console.log(`${FOLDER} now has both sides' migrations. Run npm test, and commit.`);
