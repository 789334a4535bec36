import { inOrder, OrderError, type Predecessors } from "./order";

export interface Migration {
  /** As in Drizzle, the time of writing. */
  id: number;
  tag: string;
  source: string;
}

/** Migration ids by the name of their history. */
export type MigrationIds = Record<string, number[]>;

/** Gatehouse's own history. Each other one is named after its module. */
export const CORE = "gatehouse";

const journals = import.meta.glob<{ entries: { when: number; tag: string }[] }>(
  ["./migrations/meta/_journal.json", "../app/modules/*/migrations/meta/_journal.json"],
  { import: "default", eager: true },
);
const sources = import.meta.glob<string>(
  ["./migrations/*.sql", "../app/modules/*/migrations/*.sql"],
  { query: "?raw", import: "default", eager: true },
);

function readHistory(journalPath: string): [name: string, migrations: Migration[]] {
  const folder = journalPath.replace("/meta/_journal.json", "");
  const migrations = (journals[journalPath]?.entries ?? []).map(({ when, tag }) => {
    const source = sources[`${folder}/${tag}.sql`];
    if (source === undefined) throw new Error(`The migration ${folder}/${tag}.sql is missing.`);
    return { id: when, tag, source };
  });
  return [/modules\/([^/]+)/.exec(folder)?.[1] ?? CORE, migrations];
}

/** The migrations that this build knows: ours, then each module's. */
export const MIGRATIONS_BY_OWNER: ReadonlyMap<string, Migration[]> = new Map(
  Object.keys(journals)
    .map(readHistory)
    .sort(([a], [b]) => Number(b === CORE) - Number(a === CORE)),
);

/** The first history that has gone further than this build. That of a removed module is no matter. */
export function findNewerHistory(applied: MigrationIds): string | undefined {
  return [...MIGRATIONS_BY_OWNER].find(([name, known]) =>
    applied[name]?.some((id) => !known.some((migration) => migration.id === id)),
  )?.[0];
}

let declared: Predecessors = new Map();

/** The modules' own files import this layer, so it is told their order instead of reading it. */
export function declareOrder(predecessors: Predecessors): void {
  declared = predecessors;
}

/** A file that its journal does not list would never be applied, and nothing would say so. */
function refuseUnlistedFiles(): void {
  const listed = Object.entries(journals).flatMap(([path, { entries }]) =>
    entries.map(({ tag }) => path.replace("meta/_journal.json", `${tag}.sql`)),
  );
  const unlisted = Object.keys(sources).filter((path) => !listed.includes(path));
  if (unlisted.length === 0) return;
  const files = unlisted.map((path) => path.replace(/^\.\//, "db/").replace(/^\.\.\//, ""));
  throw new OrderError(
    `${files.join(", ")} would never be applied: meta/_journal.json has no entry for it. After a merge, run npm run db:merge. Otherwise restore the entry, or delete the file.`,
  );
}

/** Throws if the modules' order cannot be kept, or a migration has no place in it. */
export function historiesInOrder(): string[] {
  refuseUnlistedFiles();
  const unordered = [...MIGRATIONS_BY_OWNER.keys()].map((name): [string, string[]] => [name, []]);
  return [...new Set([CORE, ...inOrder(new Map([...unordered, ...declared]))])];
}

/** A custom migration is generated empty. It waits until it has been filled in. */
const isEmpty = ({ source }: Migration) => source.replace(/--.*/g, "").trim() === "";

export function pendingMigrations(applied: MigrationIds): (Migration & { history: string })[] {
  return historiesInOrder().flatMap((history) =>
    (MIGRATIONS_BY_OWNER.get(history) ?? [])
      .filter((each) => !isEmpty(each) && !applied[history]?.includes(each.id))
      .map((each) => ({ ...each, history })),
  );
}
